package eddy.particles;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import eddy.core.Vector;
import eddy.mesh.Domain;
import eddy.mesh.Mesh;
import eddy.particles.internal.CellParticles;
import eddy.particles.internal.RandomPoints;
import eddy.particles.internal.TrianglePolynomials;
import java.util.HashSet;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class CellParticlesTest {
    @Property(tries = 30, seed = "5")
    void sortingKeepsEachParticleThatWasNotRemoved(@ForAll long seed, @ForAll @IntRange(max = 500) int count) {
        SplittableRandom random = new SplittableRandom(seed);
        CellParticles particles = new CellParticles(7, 2);
        Set<Double> alive = new HashSet<>();
        for (int round = 0; round < 3; round++) {
            for (int i = 0; i < count; i++) {
                particles.add(0, round * count + i, 0);
                alive.add((double) round * count + i);
            }
            for (int i = 0; i < particles.count(); i++) {
                particles.cell[i] = random.nextInt(-1, 7);
                particles.data[2 * i + 1] = particles.cell[i];
                if (particles.cell[i] < 0) alive.remove(particles.data[2 * i]);
            }
            particles.sort();
            assertEquals(
                    alive,
                    IntStream.range(0, particles.count())
                            .mapToObj(i -> particles.data[2 * i])
                            .collect(Collectors.toSet()));
            for (int c = 0; c < 7; c++)
                for (int i = particles.start[c]; i < particles.start[c + 1]; i++)
                    assertEquals(c, particles.data[2 * i + 1]);
        }
    }

    /** With enough particles the earlier field has no say; with few or none it fills in. */
    @Property(tries = 40, seed = "5")
    void aFitReturnsAPolynomialHoweverFewTheParticles(
            @ForAll @IntRange(min = 1, max = 3) int degree, @ForAll @IntRange(max = 60) int count) {
        Mesh mesh = Domain.unitSquare().triangles(2).perturbed(0.2, count);
        TrianglePolynomials polynomials = new TrianglePolynomials(mesh, degree);
        double[]
                field =
                        new SplittableRandom(count)
                                .doubles(polynomials.zero().length)
                                .toArray(),
                fitted = polynomials.zero();
        CellParticles particles = new CellParticles(8, 4);
        RandomPoints random = new RandomPoints(mesh, 1);
        for (int i = 0; i < 8 * count; i++) {
            Vector p = random.in(i % 8);
            int row = particles.add(i % 8, p.x(), p.y());
            for (int d = 0; d < 2; d++) particles.data[row + 2 + d] = polynomials.value(field, d, i % 8, p.x(), p.y());
        }
        particles.sort();
        polynomials.fit(particles, count >= 4 * polynomials.size ? polynomials.zero() : field, fitted);
        assertArrayEquals(field, fitted, 1e-7);
    }
}
