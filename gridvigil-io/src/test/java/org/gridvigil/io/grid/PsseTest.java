package org.gridvigil.io.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.gridvigil.BadInputException;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.Bus;
import org.gridvigil.grid.Grid;
import org.gridvigil.meter.Site;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PsseTest {
    private static final String RAW = Samples.text("transformers.raw");
    private static final Grid PLAIN = Samples.read(RAW);

    private static void assertOnlyTheNameDiffers(Grid grid, String name) {
        assertThat(grid.buses().get(2)).isEqualTo(PLAIN.buses().get(2).withAliases(List.of(name)));
        assertThat(grid.branches()).isEqualTo(PLAIN.branches());
        assertThat(Site.parse("P:" + name + "-FARM", grid)).isEqualTo(Site.parse("P:30-50", grid));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "O'HARE",
                "A, B",
                "A/B",
                "A / B, 2",
                "\"OLD\" MILL",
                "BOYS'",
                "BOYS' 138",
                "'TIS",
                "L'ILE/D'OR",
                "A', B",
                "$1\\",
                "1,2",
                "MÜHLE"
            })
    void namesMayHoldQuotesCommasAndSlashes(String name) {
        for (String written : List.of(
                "'" + name + "'", "'" + name + "    '", "\"" + name + "\"", "'" + name.replace("'", "''") + "'")) {
            String text =
                    RAW.replace("'TOWN',132.0,1,1,1,1,1.0,0.0", written + ",132.0,1,1,1,1,1.0,0.0 / the town's bus");
            assertOnlyTheNameDiffers(Samples.read(text), name);
            assertOnlyTheNameDiffers(Samples.read(text.getBytes(Charset.forName("windows-1252")), warning -> {}), name);
        }
    }

    @Test
    void namesInRawxMayToo() {
        assertThat(Samples.read(Samples.text("switches.rawx").replace("CEDAR", "O'H \\\"A\\\", B/C\\\\"))
                        .buses()
                        .get(2)
                        .aliases())
                .containsExactly("O'H \"A\", B/C\\");
    }

    @Test
    void blanksMaySeparateFieldsAndDefaultsMayBeLeftOut() {
        for (String text : List.of(
                RAW.replace(",", " "),
                RAW.replace(",", "\t,  ").replace("\n", "\r\n"),
                RAW.replace("132.0,1,1,1,1,1.0,0.0", "132.0,,,,,,").replace("0.02,0.08", "2.0D-2,8E-2"),
                RAW.replace("\nQ\n", "\n"),
                RAW.substring(0, RAW.indexOf("0 / END OF SWITCHED")) + "Q")) {
            assertThat(Samples.parts(Samples.read(text))).isEqualTo(Samples.parts(PLAIN));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"switches.raw", "switches.rawx"})
    void switchesSplitBusesAndOpenBranches(String name) {
        List<String> warnings = new ArrayList<>();
        Grid grid = Samples.read(Samples.bytes(Samples.text(name)), warnings::add);
        assertThat(grid.buses()).extracting(Bus::id).containsExactly("1", "2", "3", "4", "2_2");
        assertThat(grid.buses()).extracting(bus -> bus.load().active()).containsExactly(0.0, 0.4, 0.0, 0.3, 0.25);
        assertThat(grid.buses().get(3).shunt().susceptance()).isEqualTo(0.075);
        assertThat(IntStream.range(0, grid.branches().size()).mapToObj(grid::branchName))
                .containsExactly("1-2", "1-2_2", "2-3", "2-4", "3-4", "1-3");
        assertThat(grid.branches().get(3).connection()).isEqualTo(Branch.Connection.TO_ONLY);
        assertThat(grid.branches().get(4).model().reactance()).isEqualTo(0.0001);
        // A quarter of the way from a factor of 1 at 0° to 1.8 at 40°
        assertThat(grid.branches().get(5).model().reactance()).isCloseTo(0.12, within(1e-12));
        assertThat(warnings).singleElement().asString().contains("2_2");
    }

    @ParameterizedTest
    @CsvSource({"0,false,false,false", "2,true,false,true", "3,true,true,false", "4,false,true,true"})
    void aStatusCanOpenOneWindingOfThree(int status, boolean first, boolean second, boolean third) {
        Grid grid = Samples.read(RAW.replace("'MAIN',1", "'MAIN'," + status));
        assertThat(List.of("10", "30", "40"))
                .extracting(bus ->
                        grid.isLive(Site.parse("P:" + bus + "-10_30_40", grid).branch()))
                .containsExactly(first, second, third);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "100.0, 33,|100.0, 30,|line 1: the RAW file has version 30",
                "0, 100.0, 33|1, 100.0, 33|only changes",
                "0.02,0.08|0.02,0.o8|line 25: this is no record",
                "600000.0|600 kW|line 32: this is no record",
                "30,50,'1'|30,51,'1'|the branch to bus 30 names bus 51",
                "60,'MILL'|50,'MILL'|bus 50 is listed twice",
                "'FARM',132.0|'FARM',0|transformer 20-50 circuit 1 SHIFTER: it is given in kV",
                "0.9,33,0,0,0,0|0.9,33,4,0,0,0|impedance correction table 4"
            })
    void saysWhereAFileIsWrong(String right, String wrong, String message) {
        assertThatThrownBy(() -> Samples.read(RAW.replace(right, wrong)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"transformers.raw", "switches.rawx", "ieee14cdf.txt", "substations.xiidm"})
    void aFileThatIsCutOffIsRefusedOrWhole(String name) {
        String text = Samples.text(name);
        List<Object> whole = Samples.parts(Samples.read(text));
        for (int end = 0; end < text.length(); end += 13) {
            try {
                assertThat(Samples.parts(Samples.read(text.substring(0, end)))).isEqualTo(whole);
            } catch (BadInputException e) {
                assertThat(e).hasMessageContaining("grid");
            }
        }
    }
}
