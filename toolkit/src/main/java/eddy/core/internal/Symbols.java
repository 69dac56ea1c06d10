package eddy.core.internal;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** Greek letters and mathematical signs, and their names in LaTeX. */
public final class Symbols {
    /** Each sign is followed by its name. Where a sign or a name occurs twice, the first counts. */
    private static final String TABLE = "αalpha βbeta γgamma δdelta εvarepsilon εepsilon ϵepsilon ζzeta ηeta θtheta"
            + " ϑvartheta ιiota κkappa λlambda μmu µmu νnu ξxi πpi ρrho ϱvarrho σsigma ςvarsigma τtau υupsilon φvarphi φphi"
            + " ϕphi χchi ψpsi ωomega ΓGamma ΔDelta ∆Delta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega ∞infty"
            + " ∂partial ∇nabla ·cdot ⋅cdot ×times ±pm ≤le ≤leq ≥ge ≥geq ≠ne ≈approx ∼sim ∝propto →to →rightarrow"
            + " ←leftarrow ∫int ∑sum √surd ⟨langle ⟩rangle ‖Vert ℓell ∈in ⊥perp ∥parallel ∘circ ✓surd …ldots ≡equiv ≪ll ≫gg";

    private static final Map<String, String> SIGNS = new LinkedHashMap<>();
    private static final Map<String, String> NAMES = new LinkedHashMap<>();

    static {
        for (String entry : TABLE.split(" ", -1)) {
            SIGNS.putIfAbsent(entry.substring(1), entry.substring(0, 1));
            NAMES.putIfAbsent(entry.substring(0, 1), entry.substring(1));
        }
    }

    private Symbols() {}

    /** The sign that a name such as "Delta" stands for. */
    public static Optional<String> sign(String name) {
        return Optional.ofNullable(SIGNS.get(name));
    }

    /** The name of a sign, without a backslash. */
    public static Optional<String> name(String sign) {
        return Optional.ofNullable(NAMES.get(sign));
    }
}
