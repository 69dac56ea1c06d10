package eddy.flow;

import java.util.List;
import java.util.Map;

/** What a run needs to know of its problem, whichever kind that is. */
interface Statement<P extends Problem> {
    /** The problem as it was stated. */
    P problem();

    /** The problem as a method gets it: with data that count up to a time, and less some offsets. */
    P during(double horizon, Offsets offsets);

    /** A problem with the same steady state, and perhaps a better start for the way there. */
    Statement<P> forSteadyState();

    /** The same problem on another mesh. */
    Statement<P> movedTo(Geometry place);

    /** The course of the data of such a problem. */
    Timeline timeline(P prepared);

    /** All its numbers and formulas. Where one depends on the solution, it has typical values in its place. */
    List<Datum> data();

    /** The offsets that suit it. */
    Offsets offsets();

    /** The problems of the scalars, by the names of their fields. */
    Map<String, Transport> scalars();

    /** Warns of what is doubtful in its statement, or in a solution of such a problem. */
    void review(P prepared, Method<P, ?> method, Solution solution);
}
