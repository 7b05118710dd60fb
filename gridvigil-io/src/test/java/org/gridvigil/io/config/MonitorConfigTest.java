package org.gridvigil.io.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.wording.internal.Setting;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The builder: its checks, its copies, and the names that messages use for its methods. */
class MonitorConfigTest {
    private static final List<UnaryOperator<MonitorConfig.Builder>> SETTERS = List.of(
            builder -> builder.grid("ieee14"),
            builder -> builder.meterFile(Path.of("meters.csv")),
            builder -> builder.profile(Path.of("profile.json")),
            builder -> builder.model(ModelKind.DC),
            builder -> builder.samples(3),
            builder -> builder.sigma(0.02),
            builder -> builder.processSigma(0.03),
            builder -> builder.rowsPerSecond(50),
            builder -> builder.detector("residual"),
            builder -> builder.falseAlarmPeriod(FalseAlarmPeriod.ofIntervals(100)),
            builder -> builder.parameter("h", 7),
            builder -> builder.encoding(StandardCharsets.ISO_8859_1),
            builder -> builder.decimalMark(MonitorConfig.DecimalMark.COMMA),
            builder -> builder.dateOrder(MonitorConfig.DateOrder.MDY),
            builder -> builder.missingValues(List.of("-9999")),
            builder -> builder.goodQualities(List.of("192")),
            builder -> builder.sheet("July"),
            builder -> builder.gatherSeconds(4));

    @Test
    void everySettingIsCopiedAndComparedAndLeavesEarlierConfigurationsAlone() {
        MonitorConfig.Builder builder = MonitorConfig.builder();
        List<MonitorConfig> built = new ArrayList<>(List.of(builder.build()));
        for (UnaryOperator<MonitorConfig.Builder> setter : SETTERS) {
            built.add(setter.apply(builder).build());
        }
        assertThat(built)
                .doesNotHaveDuplicates()
                .allSatisfy(config ->
                        assertThat(config.toBuilder().build()).isEqualTo(config).hasSameHashCodeAs(config));
        assertThat(built.get(0)).isEqualTo(MonitorConfig.builder().build());
        assertThatThrownBy(() -> builder.build().parameters().clear())
                .isInstanceOf(UnsupportedOperationException.class);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, -1, Double.NaN, Double.POSITIVE_INFINITY})
    void aValueOutOfRangeIsRefusedByTheNameOfItsMethod(double value) {
        MonitorConfig.Builder builder = MonitorConfig.builder();
        assertThatThrownBy(() -> builder.sigma(value))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("sigma is " + value);
        assertThatThrownBy(() -> builder.rowsPerSecond(value)).hasMessageStartingWith("rowsPerSecond is " + value);
        assertThatThrownBy(() -> builder.gatherSeconds(value)).hasMessageStartingWith("gatherSeconds is " + value);
        assertThat(builder.build()).isEqualTo(MonitorConfig.builder().build());
    }

    @Test
    void messagesNameMethodsThatTheBuilderHas() {
        assertThat(EnumSet.range(Setting.GRID, Setting.GATHER_SECONDS).stream().map(Setting::toString))
                .isSubsetOf(Stream.of(MonitorConfig.Builder.class.getMethods())
                        .map(Method::getName)
                        .toList());
    }

    @Test
    void aFileWithTheNameOfABuiltInGridIsStillAFile() {
        MonitorConfig config = MonitorConfig.builder().grid(Path.of("ieee14")).build();
        assertThatThrownBy(() -> config.open(Path.of("unread.csv"), warning -> {}))
                .hasMessageContaining("there is no such grid file");
    }
}
