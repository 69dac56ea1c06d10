package eddy.particles;

import eddy.core.EddyException;
import eddy.core.internal.Text;
import eddy.plot.Chart;
import eddy.plot.Curve;

/** An estimate from a sample of particles. */
public record Moment(double value, double standardError) {
    private static final double NINETY_NINE_PERCENT = 2.5758;

    /** The lower end of the 99% confidence interval. */
    public double low() {
        return value - NINETY_NINE_PERCENT * standardError;
    }

    /** The upper end of the 99% confidence interval. */
    public double high() {
        return value + NINETY_NINE_PERCENT * standardError;
    }

    /** The variables of a moment's name, as places in "xyzuvw". */
    static int[] parse(String name, int dimension) {
        String letters = "xyz".substring(0, dimension) + "uvw".substring(0, dimension);
        if (!name.matches("[" + letters + "]{1,2}"))
            throw new EddyException("There is no moment \"" + name + "\". Name a mean by one of the letters " + letters
                    + ", and a covariance by two, as in \"xu\".");
        return name.chars().map("xyzuvw"::indexOf).toArray();
    }

    @Override
    public String toString() {
        return Text.number(value, 5) + " ± " + Text.number(NINETY_NINE_PERCENT * standardError, 2) + " (99%)";
    }

    /** A moment in time, with the ends of its 99% confidence band. */
    public record History(Curve value, Curve low, Curve high) {
        /** The moment and its band. */
        public Chart plot() {
            return Chart.linear("t", value.yLabel())
                    .line("particles", value)
                    .line("99% band, low", low)
                    .line("99% band, high", high);
        }
    }
}
