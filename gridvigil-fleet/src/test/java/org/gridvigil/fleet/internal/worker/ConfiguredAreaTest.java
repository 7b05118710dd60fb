package org.gridvigil.fleet.internal.worker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.AtomicInteger;
import org.gridvigil.BadInputException;
import org.gridvigil.evaluation.Calibration;
import org.gridvigil.evaluation.MeasuredPeriod;
import org.gridvigil.fleet.internal.format.FrameColumns;
import org.gridvigil.io.config.FalseAlarmPeriod;
import org.gridvigil.io.config.MonitorConfig;
import org.junit.jupiter.api.Test;

class ConfiguredAreaTest {
    private static final FrameColumns COLUMNS = columns("P:1", "P:1-2", "P:1-5");

    private final AtomicInteger searches = new AtomicInteger();

    /** Each search finds a threshold that is its own number, so a set-up shows which search it came from. */
    private final SharedThresholds thresholds = new SharedThresholds((setup, detector) -> new Calibration(
            Map.of("h", (double) searches.incrementAndGet()), new MeasuredPeriod(1, 1), List.of(), Optional.empty()));

    private static FrameColumns columns(String... names) {
        return new FrameColumns(List.of(names), List.of(), OptionalDouble.of(0.02), false);
    }

    private static MonitorConfig.Builder cusum(long period) {
        return MonitorConfig.builder()
                .grid("paper14")
                .detector("hybrid-cusum")
                .falseAlarmPeriod(FalseAlarmPeriod.ofIntervals(period));
    }

    private Area area(MonitorConfig.Builder config) {
        return new ConfiguredArea(config.build(), thresholds, warning -> {});
    }

    @Test
    void theFramesRateGivesTheDefaultOfThirtyDays() {
        assertThat(area(MonitorConfig.builder().grid("ieee14")).setup(COLUMNS).falseAlarmPeriod())
                .hasValueCloseTo(30 * 86_400 * 50.0, within(1.0));
    }

    @Test
    void onlyAreasWithTheSameSettingsAndColumnsShareAThreshold() {
        assertThat(area(cusum(100)).setup(COLUMNS).parameters()).containsEntry("h", 1.0);
        assertThat(area(cusum(100)).setup(COLUMNS).parameters()).containsEntry("h", 1.0);
        assertThat(area(cusum(200)).setup(COLUMNS).parameters()).containsEntry("h", 2.0);
        assertThat(area(cusum(100)).setup(columns("P:1", "P:1-2")).parameters()).containsEntry("h", 3.0);
    }

    @Test
    void aLongSearchIsRefusedBeforeItStarts() {
        assertThatThrownBy(() -> area(cusum(1_000_000)).setup(COLUMNS))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("would hold up other areas");
        assertThat(searches).hasValue(0);
    }
}
