package org.gridvigil.io.internal.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.gridvigil.BadInputException;
import org.gridvigil.meter.Telemetry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Positions, and the columns of a meter file that say how readings are sent. */
class TelemetryColumnsTest {
    private static final String HEADER = "column,meter,unit,sigma,scale,offset,device,deadband,accuracy\n";

    @TempDir
    private Path folder;

    @Test
    void telemetryIsReadPerUnitAndSurvivesWriting() throws IOException {
        List<Channel> channels =
                read(HEADER + "a,P:1-2,MW,1,,,RTU 7,2.5,0.5%\nb,Q:1,MVAr,1,-1,3,rtu 7,,0.01\nc,V:1,,,,,,,");
        Path copy = folder.resolve("copy.csv");
        MeterFile.write(copy, Read.GRID, channels);

        assertThat(channels)
                .extracting(channel -> channel.meter().telemetry())
                .containsExactly(
                        new Telemetry("RTU 7", 0.025, 0.005), new Telemetry("RTU 7", 0, 0.01), Telemetry.UNSTATED);
        assertThat(read(Files.readString(copy))).isEqualTo(channels);
    }

    @Test
    void theOffsetIsAddedAfterTheScale() {
        Read read = new Read(folder)
                .meters(HEADER + "step,TAP:5-8,,0,0.00625,0.9,,,~bank,SHUNT:34,MVAr,,7,-7,,,~open,S:1-2,,,-1,1,,,~")
                .file("step,bank,open~12,3,0~12,1,1~");

        assertThat(read.warnings).isEmpty();
        assertThat(numbers(read, 0)).containsExactly(new double[] {0.975, 0.14, 1}, within(1e-12));
        assertThat(numbers(read, 1)).containsExactly(new double[] {0.975, 0, 0}, within(1e-12));
    }

    @Test
    void positionsNeedNoMeterFile() {
        Read read = new Read(folder).file("a title~~TAP:8-5,SHIFT:64-61 [deg],shunt:34 [MVAr]~0.985,-90,14~");

        assertThat(read.warnings).noneMatch(warning -> warning.contains("ignoring"));
        assertThat(numbers(read, 0)).containsExactly(new double[] {0.985, -Math.PI / 2, 0.14}, within(1e-12));
    }

    @Test
    void theNumberOfAStepInPlaceOfARatioGetsAWarning() {
        assertThat(new Read(folder).file("TAP:8-5,P:1~17,0.1~17,0.2~").warnings)
                .singleElement()
                .asString()
                .contains("TAP:8-5", "'17'", "the scale and the offset");
    }

    @Test
    void theColumnsOfAPmuBelongToItsStationUnlessTheyNameADevice() throws IOException {
        List<Channel> channels = read("""
                column,meter,unit,sigma,device
                St. Ann.V1.mag,V:1,,,
                St. Ann.Breaker 3,S:1-2,,,
                St. Bees.V1.ang,A:2,,,
                St. Bees.I1.mag,I:2-1,,,Relay
                LINE_1.MW,P:1-2,,,
                """);

        assertThat(channels)
                .extracting(channel -> channel.meter().device(Read.GRID))
                .containsExactly("St. Ann", "St. Ann", "St. Bees", "Relay", "1");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "a,TAP:1-2,,,,,,,|meter|that branch is a line",
                "a,TAP:8,,,,,,,|meter|needs a branch",
                "a,SHUNT:8-5,,,,,,,|meter|belongs to one bus",
                "a,SHIFT:8-5,MW,,,,,,|unit|rad, deg",
                "a,P:1,MW,1,,x,,,|offset|not a number",
                "a,P:1,MW,1,,,,-1,|deadband|cannot be negative",
                "a,P:1,MW,1,,,,2%,|deadband|in the row's unit",
                "a,P:1,MW,1,,,,,0.5|accuracy|write 0.005 or 0.5%"
            })
    void aBadCellIsNamedWithItsRemedy(String row, String column, String remedy) {
        assertThatThrownBy(() -> read(HEADER + row + "\n"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("line 2", "(" + column + ")", remedy);
    }

    private static double[] numbers(Read read, int row) {
        return read.rows.get(row).stream().mapToDouble(Double::doubleValue).toArray();
    }

    private List<Channel> read(String text) throws IOException {
        return MeterFile.read(Files.writeString(folder.resolve("m.csv"), text), Read.GRID, 0.01, warning -> {});
    }
}
