package eddy.methods.semilagrangian;

import eddy.core.Vector;
import eddy.expr.Formula;
import eddy.fem.Field;
import eddy.mesh.CellMap;
import eddy.mesh.Mesh;

/**
 * How a solution compares with the exact one on the method's nodes, with the integrals of its basis as weights.
 *
 * @param summed the sum of the elements' L2 errors, which in 1D is about √elements times {@code l2}
 * @param l2 the usual L2 error
 * @param mass ∫ φ over the exact one; the plain ∫ φ if that is zero
 * @param energy ∫ φ² over the exact one
 * @param largest the largest |φ| at a node
 */
public record NodalNorms(double summed, double l2, double mass, double energy, double largest) {
    static NodalNorms of(NodalBasis basis, Field field, Formula exact) {
        Mesh mesh = field.mesh();
        CellMap map = mesh.cellMap();
        int n = basis.size;
        double[] measures = mesh.cellMeasures();
        double[] masses = new double[2];
        double[] energies = new double[2];
        double summed = 0;
        double squares = 0;
        double largest = 0;
        for (int cell = 0; cell < mesh.cellCount(); cell++) {
            double square = 0;
            for (int i = 0; i < (mesh.dimension() == 1 ? n : n * n); i++) {
                double[] point = {basis.nodes[i % n], mesh.dimension() == 1 ? 0 : basis.nodes[i / n], 0};
                double weight =
                        measures[cell] * basis.weights[i % n] * (mesh.dimension() == 1 ? 1 : basis.weights[i / n]);
                Vector p = map.at(cell, point).point();
                double[] both = {field.value(0, cell, point), exact.value(0, p.x(), p.y(), 0, field.time())};
                for (int k = 0; k < 2; k++) {
                    masses[k] += weight * both[k];
                    energies[k] += weight * both[k] * both[k];
                }
                square += weight * (both[0] - both[1]) * (both[0] - both[1]);
                largest = Math.max(largest, Math.abs(both[0]));
            }
            // Evenly spaced nodes have negative weights too.
            summed += Math.sqrt(Math.abs(square));
            squares += Math.abs(square);
        }
        boolean massless = Math.abs(masses[1]) <= 1e-10 * Math.sqrt(energies[1] * mesh.measure());
        return new NodalNorms(
                summed,
                Math.sqrt(squares),
                massless ? masses[0] : masses[0] / masses[1],
                energies[0] / energies[1],
                largest);
    }
}
