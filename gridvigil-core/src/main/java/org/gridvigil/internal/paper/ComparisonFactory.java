package org.gridvigil.internal.paper;

import java.util.Locale;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.Detector;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Setup;
import org.jspecify.annotations.Nullable;

/** Makes one of the paper's comparison detectors. */
public final class ComparisonFactory implements DetectorFactory {
    private final ComparisonMethod method;

    /** The last norm is cached: a simulation makes thousands of detectors for one set-up, and computing it is slow. */
    private @Nullable InnovationNorm lastNorm;

    private @Nullable Setup lastSetup;

    public ComparisonFactory(ComparisonMethod method) {
        this.method = method;
    }

    @Override
    public String name() {
        return method.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    @Override
    public Detector create(Setup setup) {
        LinearSystem system = new LinearSystem(name(), setup);
        if (!setup.parameters().containsKey("h")) {
            throw new BadInputException(name() + " has no threshold of its own. Calibrate it, or set its parameter h.");
        }
        if (method == ComparisonMethod.NP_CUSUM && setup.transition().isPresent()) {
            throw new BadInputException(
                    "np-cusum knows its clean mean only for a random walk. Leave out the transition matrix, or use another detector.");
        }
        return new ComparisonDetector(
                setup,
                name(),
                method,
                system,
                method == ComparisonMethod.NP_CUSUM ? norm(setup, system) : null,
                setup.parameter("h", 0));
    }

    private synchronized InnovationNorm norm(Setup setup, LinearSystem system) {
        if (lastNorm == null || !setup.equals(lastSetup)) {
            lastNorm = new InnovationNorm(system, setup.samples());
            lastSetup = setup;
        }
        return lastNorm;
    }
}
