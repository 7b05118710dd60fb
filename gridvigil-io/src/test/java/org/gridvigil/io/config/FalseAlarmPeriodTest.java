package org.gridvigil.io.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.OptionalDouble;
import org.gridvigil.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FalseAlarmPeriodTest {
    private static final OptionalDouble FIVE_MINUTES = OptionalDouble.of(300);

    @ParameterizedTest
    @CsvSource({
        "15000,15000",
        "1e6,1000000",
        "600s,2",
        "10 min,2",
        "10m,2",
        "1.5H,18",
        "30d,8640",
        "1w,2016",
        "1y,105192"
    })
    void textBecomesIntervals(String text, double intervals) {
        assertThat(FalseAlarmPeriod.parse(text).toIntervals(FIVE_MINUTES)).isEqualTo(intervals);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "soon", "-5", "3 fortnights", "NaN"})
    void otherTextIsRefused(String text) {
        assertThatThrownBy(() -> FalseAlarmPeriod.parse(text))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("falseAlarmPeriod: cannot read '" + text + "'");
    }

    @Test
    void onlyADurationNeedsTheLengthOfAnInterval() {
        assertThat(FalseAlarmPeriod.ofIntervals(500).toIntervals(OptionalDouble.empty()))
                .isEqualTo(500);
        assertThat(FalseAlarmPeriod.of(Duration.ofMillis(1500)).toIntervals(OptionalDouble.of(0.25)))
                .isEqualTo(6);
        assertThatThrownBy(() -> FalseAlarmPeriod.parse("30d").toIntervals(OptionalDouble.empty()))
                .hasMessageContainingAll("falseAlarmPeriod=30d is a duration", "Add rowsPerSecond");
    }

    @Test
    void equalityIgnoresSpelling() {
        assertThat(FalseAlarmPeriod.parse("48h"))
                .isEqualTo(FalseAlarmPeriod.of(Duration.ofDays(2)))
                .hasSameHashCodeAs(FalseAlarmPeriod.parse("2d"))
                .isNotEqualTo(FalseAlarmPeriod.ofIntervals(172_800));
    }
}
