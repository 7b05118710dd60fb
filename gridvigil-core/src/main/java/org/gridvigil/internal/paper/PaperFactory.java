package org.gridvigil.internal.paper;

import java.util.List;
import java.util.Set;
import org.gridvigil.detect.Detector;
import org.gridvigil.detect.DetectorFactory;
import org.gridvigil.detect.Setup;

/**
 * Makes the paper's detectors, which differ only in the tests that may fire.
 *
 * @param tests the first is the one whose threshold calibration sets
 */
public record PaperFactory(String name, List<PaperStatistic> tests) implements DetectorFactory {
    /** Algorithm 1. */
    public static final PaperFactory HYBRID_CUSUM = new PaperFactory("hybrid-cusum", List.of(PaperStatistic.CUSUM));
    /** Algorithm 2. */
    public static final PaperFactory HYBRID_STEALTH =
            new PaperFactory("hybrid-stealth", List.of(PaperStatistic.values()));

    /** Algorithm 2's generalized Shewhart test alone. */
    public static final PaperFactory SHEWHART = new PaperFactory("shewhart", List.of(PaperStatistic.SHEWHART));

    /** Algorithm 2's sliding-window test alone. */
    public static final PaperFactory CHI_SQUARED = new PaperFactory("chi-squared", List.of(PaperStatistic.CHI_SQUARED));

    @Override
    public String threshold() {
        return tests.get(0).parameter();
    }

    @Override
    public Set<String> parameters() {
        return PaperSettings.NAMES;
    }

    @Override
    public Detector create(Setup setup) {
        return new PaperDetector(name, tests, setup);
    }
}
