package org.gridvigil.internal.vigil.detection;

import java.util.List;

/**
 * The residuals are no longer those of clean data.
 *
 * @param tests the tests that fired
 * @param onset the frame at which the strongest test puts the change
 * @param gridWide whether the strongest test looks at all meters together
 * @param pointsAtMeter whether any test that fired looks at one meter
 * @param onsetCertain whether a test fired that sees only a change in this very frame
 */
public record Alarm(List<TestName> tests, long onset, boolean gridWide, boolean pointsAtMeter, boolean onsetCertain) {
    /** Returns the names of the tests, as events give them. */
    public List<String> labels() {
        return tests.stream().map(TestName::label).toList();
    }
}
