package org.gridvigil.server.internal.watch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.gridvigil.io.config.MonitorConfig;
import org.gridvigil.meter.Meter;
import org.gridvigil.server.internal.TestService;
import org.gridvigil.server.internal.TestSource;
import org.gridvigil.wording.internal.Setting;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConfiguredFeedTest {
    @TempDir
    Path folder;

    @Test
    void theDemonstrationSimulatesIeee118AndRecoversItsVoltages() {
        try (TestService service = TestService.in(folder)
                .pauseAfterRows(90)
                .start(TestSource.demonstration(MonitorConfig.builder().build()))) {
            assertThat(service.awaitSteps(90).get("simulated").asBoolean()).isTrue();
            assertThat(service.json("api/incidents").findValuesAsText("id")).containsExactly("P:49-54");
            assertThat(service.json("api/state").get("buses"))
                    .hasSize(118)
                    .allMatch(bus -> Math.abs(bus.get("voltage").asDouble() - 1) < 0.1);
        }
    }

    @Test
    void theMetersOfSeveralRecordingsKeepTheOrderOfTheMeterFile() throws IOException {
        Path meters = Files.writeString(
                folder.resolve("meters.csv"),
                "column,meter,unit,sigma\na,P:1,MW,1\nb,P:2,MW,1\nc,P:3,MW,1\nd,P:4,MW,1\n");
        TestSource source = TestSource.recordings(
                TestSource.ON_IEEE14.toBuilder().meterFile(meters).build(),
                Files.writeString(folder.resolve("one.csv"), "time,d,b\n1,50,25\n"),
                Files.writeString(folder.resolve("two.csv"), "time,a\n1,100\n"));
        source.feed().close();

        assertThat(source.definition().setup().meters()).extracting(Meter::id).containsExactly("a", "b", "d");
    }

    @Test
    void standardInputIsRefusedBecauseARestartCannotReadItAgain() {
        assertThatThrownBy(() -> TestSource.recordings(TestSource.ON_IEEE14, Path.of("-")))
                .hasMessageContaining("must be a plain file");
    }

    @Test
    void devicesNeedAMeterFile() {
        assertThatThrownBy(() -> TestSource.devices(TestSource.ON_IEEE14, List.of()))
                .hasMessageContaining("live sources need " + Setting.METER_FILE);
    }
}
