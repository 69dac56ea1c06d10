package eddy.methods.nonconforming;

import eddy.fem.Element;
import eddy.fem.Functional;
import eddy.mesh.Shape;
import java.util.List;
import java.util.stream.Stream;

/**
 * The nonconforming quadrilaterals of Köster, Ouazzi, Schieweck, Turek and Zajac, "New robust nonconforming finite
 * elements of higher order". Numbers in brackets are its equations.
 */
public final class NonconformingElements {
    /** (26). */
    private static final List<String> SECOND_ORDER =
            List.of("1", "x", "y", "x^2", "x*y", "y^2", "x^2*y", "x*y^2", "x^3*y - x*y^3");

    /** Rannacher and Turek's element, with edge means, in each cell's affine coordinates (29). */
    public static final Element Q1T = Element.crouzeixRaviart().nonparametric("Q1t");

    /** Second order, mapped bilinearly. It loses an order where cells do not tend to parallelograms. */
    public static final Element Q2T =
            withEdgeMoments("Q2t", SECOND_ORDER.stream()).onCells(Functional.mean());

    /** {@link #Q2T} with the bubble x²y² (34), so that it holds all biquadratics and keeps its order on any mesh. */
    public static final Element Q2TB = withEdgeMoments(
                    "Q2tb", Stream.concat(SECOND_ORDER.stream(), Stream.of("x^2*y^2")))
            .onCells(Functional.mean(), Functional.moment("(3*x^2 - 1)*(3*y^2 - 1)/4"));

    /** {@link #Q2T} in each cell's affine coordinates (29), which keeps its order on any mesh. */
    public static final Element Q2TN = Q2T.nonparametric("Q2tn");

    private NonconformingElements() {}

    private static Element withEdgeMoments(String name, Stream<String> polynomials) {
        return Element.of(name, Shape.QUADRILATERAL, polynomials.toArray(String[]::new))
                .onEdges(Functional.mean(), Functional.moment("x"));
    }
}
