package eddy.study;

import eddy.core.EddyException;
import java.util.Arrays;

/** How much of a paper a run computes. */
public enum Tier {
    /** Every study, at a reduced size where need be: about 90 seconds. */
    QUICK,
    /** The published sizes: up to half an hour. */
    FULL,
    /** What is left, for those with the hardware. */
    HEAVY;

    static Tier named(String name) {
        return Arrays.stream(values())
                .filter(t -> t.name().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() ->
                        new EddyException("There is no tier \"" + name + "\". The tiers are quick, full and heavy."));
    }
}
