package eddy.fem.internal;

import eddy.fem.Space;
import eddy.mesh.Mesh;
import java.util.Arrays;

/**
 * Turns polynomials that are given by their {@link Modes} in each cell into finite element fields, and describes
 * them to a pressure solver.
 */
public final class ModalSpace {
    /** Evaluates a cell's modes at a point of the reference cell. */
    public interface ModesAt {
        double[] at(int cell, double[] reference);
    }

    public final Space space;
    /** For each cell and each of its nodes, the modes there. */
    private final double[][][] atNodes;

    public ModalSpace(Mesh mesh, int degree, ModesAt modes) {
        space = Space.discontinuous(mesh, degree);
        atNodes = new double[mesh.cellCount()][][];
        Arrays.setAll(
                atNodes,
                cell -> space.element(0).functionals(mesh.shape(cell)).stream()
                        .map(node -> modes.at(cell, node.points()[0]))
                        .toArray(double[][]::new));
    }

    /**
     * The unknowns in {@link #space} of one component. Each cell has so many of the first modes for one component after
     * the other.
     */
    public double[] nodal(double[] modal, int component, int components) {
        int modes = modal.length / (atNodes.length * components);
        double[] nodal = new double[space.size()];
        for (int cell = 0, unknown = 0; cell < atNodes.length; cell++) {
            int first = (cell * components + component) * modes;
            for (double[] atNode : atNodes[cell]) {
                for (int i = 0; i < modes; i++) nodal[unknown] += atNode[i] * modal[first + i];
                unknown++;
            }
        }
        return nodal;
    }

    /**
     * For each unknown of a scalar with so many modes, its integral: the cell's area for the mean, and 0 for the
     * others.
     */
    public static double[] measures(double[] areas, int modes) {
        double[] measures = new double[areas.length * modes];
        for (int cell = 0; cell < areas.length; cell++) measures[cell * modes] = areas[cell];
        return measures;
    }
}
