package eddy.fem;

import eddy.mesh.Locator;
import eddy.mesh.Mesh;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;

/** Evaluates fields at single points of one mesh. Each thread keeps those of the meshes that it used last. */
final class Probe {
    private static final int KEPT = 4;
    private static final ThreadLocal<List<WeakReference<Probe>>> RECENT = ThreadLocal.withInitial(ArrayList::new);

    final Locator locator;
    private final Frame frame;
    private final int[] cell = {-1};
    private final double[] reference = new double[3];
    private double x = Double.NaN;
    private double y;
    private double z;
    private boolean placed;

    private Probe(Mesh mesh) {
        locator = mesh.locator();
        frame = new Frame(mesh, 1);
    }

    @SuppressWarnings("ReferenceEquality")
    static Probe of(Mesh mesh) {
        List<WeakReference<Probe>> recent = RECENT.get();
        for (int i = recent.size() - 1; i >= 0; i--) {
            Probe probe = recent.get(i).get();
            if (probe != null && probe.frame.mesh == mesh) return probe;
        }
        if (recent.size() == KEPT) recent.remove(0);
        Probe probe = new Probe(mesh);
        recent.add(new WeakReference<>(probe));
        return probe;
    }

    /** Moves to a point if it is in a cell. */
    boolean find(double newX, double newY, double newZ) {
        if (newX == x && newY == y && newZ == z) return true;
        if (!locator.findInCells(newX, newY, newZ)) return false;
        at(locator.cell(), locator.reference());
        x = newX;
        y = newY;
        z = newZ;
        return true;
    }

    /** Moves to a point if it is in a cell or on a round wall. */
    boolean findUpToWall(double newX, double newY, double newZ) {
        if (find(newX, newY, newZ)) return true;
        if (!locator.find(newX, newY, newZ)) return false;
        at(locator.cell(), locator.reference());
        return true;
    }

    Probe locate(double newX, double newY, double newZ) {
        if (!findUpToWall(newX, newY, newZ)) throw locator.outside(newX, newY, newZ);
        return this;
    }

    /** Moves to a point that may belong to another mesh of the same domain. */
    Probe locateFromOtherMesh(double newX, double newY, double newZ) {
        if (find(newX, newY, newZ)) return this;
        if (!locator.findFromOtherMesh(newX, newY, newZ)) throw locator.outside(newX, newY, newZ);
        return at(locator.cell(), locator.reference());
    }

    Probe at(int newCell, double[] point) {
        cell[0] = newCell;
        System.arraycopy(point, 0, reference, 0, 3);
        x = Double.NaN;
        placed = false;
        return this;
    }

    double value(DofMap map, double[] values, int offset, int code) {
        BasisValues basis = frame.values(map.basis(cell[0]));
        int first = map.start[cell[0]];
        double sum = 0;
        if (code == 0 && basis.basis.parametric) {
            double[] functions = basis.onReference(0, reference);
            for (int i = 0; i < functions.length; i++)
                sum += functions[i] * map.sign(first + i) * values[offset + map.dofs[first + i]];
            return sum;
        }
        if (!placed) {
            if (frame.count == 0 || frame.cells[0] != cell[0]) frame.load(cell, 0, 1);
            frame.moveTo(reference);
            placed = true;
        }
        double[][] functions = basis.get(code);
        for (int i = 0; i < functions.length; i++)
            sum += functions[i][0] * map.sign(first + i) * values[offset + map.dofs[first + i]];
        return sum;
    }
}
