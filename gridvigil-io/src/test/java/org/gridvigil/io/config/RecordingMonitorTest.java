package org.gridvigil.io.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.gridvigil.BadInputException;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.evaluation.Calibration;
import org.gridvigil.evaluation.MeasuredPeriod;
import org.gridvigil.evaluation.Profile;
import org.gridvigil.io.internal.text.TextFiles;
import org.gridvigil.io.profile.ProfileFile;
import org.gridvigil.meter.Meter;
import org.gridvigil.monitor.Event;
import org.gridvigil.monitor.Sink;
import org.gridvigil.monitor.Step;
import org.gridvigil.monitor.Summary;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The set-up that a configuration gives a recording, and what watching it reports. */
class RecordingMonitorTest {
    /** Three consistent DC meters around bus 1 of IEEE 14, whose only branches go to buses 2 and 5. */
    private static final String UNTIMED = "P:1,P:1-2,P:1-5\n2.2,1.5,0.7\n2.2,1.5,0.7\n";

    @TempDir
    private Path folder;

    private final List<String> warnings = new ArrayList<>();

    private static MonitorConfig.Builder ieee14() {
        return MonitorConfig.builder().grid("ieee14");
    }

    private Path write(String name, String text) {
        TextFiles.write(folder.resolve(name), text);
        return folder.resolve(name);
    }

    private RecordingMonitor open(MonitorConfig.Builder config, String text) {
        return config.build().open(write("recording.csv", text), warnings::add);
    }

    private Setup setup(MonitorConfig.Builder config, String text) {
        try (RecordingMonitor monitor = open(config, text)) {
            return monitor.setup();
        }
    }

    private List<Double> firstReadings(MonitorConfig.Builder config, String text) {
        List<Double> readings = new ArrayList<>();
        try (RecordingMonitor monitor = open(config, text)) {
            monitor.watch(onStep(step -> readings.add(step.interval().reading(0, 0))));
        }
        return readings;
    }

    private static String timed(long... millis) {
        return LongStream.of(millis)
                .mapToObj(time -> Instant.parse("2024-03-01T00:00:00Z").plusMillis(time) + ",2.2,1.5,0.7\n")
                .collect(Collectors.joining("", "time,P:1,P:1-2,P:1-5\n", ""));
    }

    private static Sink onStep(Consumer<Step> action) {
        return new Sink() {
            @Override
            public void event(Event event) {}

            @Override
            public void step(Step step) {
                action.accept(step);
            }
        };
    }

    @Test
    void theDefaultPeriodIsTheLongerOfAMillionIntervalsAndThirtyDays() {
        assertThat(setup(ieee14(), UNTIMED).falseAlarmPeriod()).hasValue(1e6);
        assertThat(setup(ieee14(), timed(0, 300_000, 600_000)).falseAlarmPeriod())
                .hasValue(1e6);
        // 30 days have 2,592,000 seconds.
        assertThat(setup(ieee14(), timed(0, 20, 40)).falseAlarmPeriod()).hasValueCloseTo(129_600_000.0, within(1.0));
        assertThat(setup(ieee14().samples(5), timed(0, 20, 40)).falseAlarmPeriod())
                .hasValueCloseTo(25_920_000.0, within(1.0));
        assertThat(setup(ieee14().rowsPerSecond(2), timed(0, 20, 40)).falseAlarmPeriod())
                .hasValue(5_184_000);
        assertThat(setup(ieee14().detector("residual").parameter("h", 9), timed(0, 20, 40))
                        .falseAlarmPeriod())
                .hasValue(15_000);
    }

    @Test
    void theMetersChooseTheModel() {
        assertThat(setup(ieee14(), UNTIMED).model()).isEqualTo(ModelKind.DC);
        assertThat(setup(ieee14(), "P:1,V:1\n2.2,1\n").model()).isEqualTo(ModelKind.AC);
        setup(ieee14().model(ModelKind.DC), "P:1,V:1\n2.2,1\n");
        assertThat(warnings).contains("the dc model has no use for 1 meter, which only model=ac watches: V:1.");
        assertThatThrownBy(() -> open(ieee14().model(ModelKind.DC), "V:1\n1\n")).hasMessageContaining("Use model=ac");
    }

    @Test
    void sigmaIsForTheMetersThatStateNone() {
        Path meters = write("meters.csv", "column,meter,unit,sigma\na,P:1,MW,3\nb,P:1-2,MW,\n");
        assertThat(setup(ieee14().meterFile(meters), "a,b\n220,150\n").meters())
                .extracting(Meter::sigma)
                .containsExactly(0.03, 0.01);
        assertThat(setup(ieee14().meterFile(meters).sigma(0.05), "a,b\n220,150\n")
                        .meters())
                .extracting(Meter::sigma)
                .containsExactly(0.03, 0.05);
    }

    @Test
    void aSettingOverridesTheProfileWhichOverridesThePreset() {
        MonitorConfig paper = MonitorConfig.builder().grid("paper14").build();
        Setup preset = setup(paper.toBuilder(), UNTIMED);
        assertThat(preset.model()).isEqualTo(ModelKind.UNIT);
        assertThat(preset.samples()).isEqualTo(5);
        assertThat(preset.processSigma()).hasValue(0.01);
        assertThat(preset.falseAlarmPeriod()).hasValue(15_000);

        Path file = folder.resolve("profile.json");
        Setup calibrated = preset.toBuilder()
                .model(ModelKind.DC)
                .samples(2)
                .processSigma(0.02)
                .build();
        Calibration calibration =
                new Calibration(Map.of("h", 11.0), new MeasuredPeriod(10, 7000), List.of(), Optional.empty());
        ProfileFile.write(file, new Profile("hybrid-cusum", Profile.Subject.of(calibrated), 700, calibration));
        try (RecordingMonitor monitor = open(paper.toBuilder().profile(file), UNTIMED)) {
            assertThat(monitor.detector().name()).isEqualTo("hybrid-cusum");
            assertThat(Profile.Subject.of(monitor.setup())).isEqualTo(Profile.Subject.of(calibrated));
            assertThat(monitor.setup().falseAlarmPeriod()).hasValue(700);
            assertThat(monitor.setup().parameters()).containsEntry("h", 11.0);
        }
        assertThat(setup(paper.toBuilder().profile(file).parameter("h", 4), UNTIMED)
                        .parameters())
                .containsEntry("h", 4.0);
        assertThatThrownBy(() -> open(paper.toBuilder().profile(file).samples(3), UNTIMED))
                .hasMessageStartingWith(file + ": the profile was made for samples=2.");
    }

    @Test
    void aThresholdThatNothingGivesIsFoundBySimulation() {
        MonitorConfig.Builder config = MonitorConfig.builder().grid("paper14").detector("hybrid-cusum");
        double forShort = setup(config.falseAlarmPeriod(FalseAlarmPeriod.ofIntervals(20)), UNTIMED)
                .parameter("h", 0);
        double forLong = setup(config.falseAlarmPeriod(FalseAlarmPeriod.ofIntervals(200)), UNTIMED)
                .parameter("h", 0);
        assertThat(forShort).isPositive().isLessThan(forLong);
    }

    @Test
    void theTableSettingsReachTheReader() {
        assertThat(firstReadings(ieee14().missingValues(List.of("-9999")), "P:1,P:2\n-9999,1\n")
                        .get(0))
                .isNaN();
        String grouped = "P:1;P:2\n1,234;1\n";
        assertThat(firstReadings(ieee14().decimalMark(MonitorConfig.DecimalMark.COMMA), grouped))
                .containsExactly(1.234);
        assertThat(firstReadings(ieee14().decimalMark(MonitorConfig.DecimalMark.POINT), grouped))
                .containsExactly(1234.0);
        String dated = "time,tag,value\n01/02/2019,P:1,1\n02/01/2019,P:1,2\n";
        assertThat(firstReadings(ieee14().dateOrder(MonitorConfig.DateOrder.MDY), dated))
                .containsExactly(1.0, 2.0);
        assertThat(firstReadings(ieee14().dateOrder(MonitorConfig.DateOrder.DMY), dated))
                .containsExactly(2.0, 1.0);
    }

    @Test
    void aGapInTheTimestampsReachesTheDetector() {
        List<Boolean> followsGap = new ArrayList<>();
        try (RecordingMonitor monitor = open(ieee14(), timed(0, 20, 40, 60, 500, 520))) {
            monitor.watch(onStep(step -> followsGap.add(step.interval().followsGap(0))));
        }
        assertThat(followsGap.subList(1, 6)).containsExactly(false, false, false, true, false);
    }

    @Test
    void aBadRowStopsTheRunAfterTheRowsBeforeIt() {
        List<Long> steps = new ArrayList<>();
        try (RecordingMonitor monitor = open(ieee14(), UNTIMED + "2.2,--sigma,0.7\n")) {
            assertThatThrownBy(() -> monitor.watch(onStep(step -> steps.add(step.number()))))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContainingAll("line 4", "'--sigma' is not a number", "give it to missingValues.");
        }
        assertThat(steps).containsExactly(1L, 2L);
    }

    @Test
    void aStreamIsWatchedOnceAndClosed() {
        AtomicBoolean closed = new AtomicBoolean();
        InputStream stream = new ByteArrayInputStream(UNTIMED.getBytes(StandardCharsets.UTF_8)) {
            @Override
            public void close() {
                closed.set(true);
            }
        };
        try (RecordingMonitor monitor = ieee14().build().open("the feed", stream, warnings::add)) {
            assertThat(monitor.watch(event -> {})).isEqualTo(new Summary(2, 0, 0));
            assertThatThrownBy(() -> monitor.watch(event -> {})).isInstanceOf(IllegalStateException.class);
        }
        assertThat(closed).isTrue();
        assertThat(warnings).singleElement().asString().startsWith("the meters leave 11 buses unobserved");
    }

    @Test
    void aGridIsNeeded() {
        assertThatThrownBy(() -> open(MonitorConfig.builder(), UNTIMED))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("grid is missing. Name a grid file, or one of paper14,");
    }
}
