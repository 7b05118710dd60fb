package org.gridvigil.internal.paper;

import java.util.Set;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.Setup;

/** The paper's parameters: the thresholds h, φ and χ, the smallest bias γ and jamming σ², and the window's L and M. */
public record PaperSettings(double h, double phi, double chi, double gamma, double jamVariance, int window, int bins) {
    public static final Set<String> NAMES = Set.of("h", "phi", "chi", "gamma", "jam-variance", "window", "bins");

    /** The longest window, in steps. The limit keeps a mistyped value from using all memory. */
    private static final int MAX_WINDOW = 1_000_000;

    /** Reads a set-up's parameters, with the paper's values for those that it leaves out. */
    public static PaperSettings of(Setup setup) {
        int bins = wholeNumber(setup, "bins", 5, 2);
        return new PaperSettings(
                setup.parameter("h", 10),
                setup.parameter("phi", 10),
                setup.parameter("chi", SlidingChiSquared.defaultThreshold(bins)),
                setup.parameter("gamma", 0.022),
                setup.parameter("jam-variance", 1e-2),
                wholeNumber(setup, "window", 80, bins),
                bins);
    }

    private static int wholeNumber(Setup setup, String name, int fallback, int min) {
        double value = setup.parameter(name, fallback);
        if (value != Math.rint(value) || value < min || value > MAX_WINDOW) {
            throw new BadInputException("parameter " + name + " is " + value + ". Give a whole number from " + min
                    + " to " + MAX_WINDOW + ".");
        }
        return (int) value;
    }
}
