package eddy.flow;

import java.util.Set;

/** What all problems tell the methods and the time loop. */
public interface Problem {
    /** Where it lives. */
    Geometry geometry();

    /** What a method must handle to solve it. A problem that is incomplete or has no solution is refused here. */
    Set<Feature> features();

    /** Whether t occurs in its data, the initial data apart. */
    boolean dependsOnTime();

    /** About the time in which the solution changes: that of crossing the shortest side, by flow and diffusion. */
    double timeScale();
}
