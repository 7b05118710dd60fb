package org.gridvigil.io.internal.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.gridvigil.BadInputException;
import org.gridvigil.grid.Grid;
import org.gridvigil.io.grid.Grids;
import org.gridvigil.io.internal.table.Dialect;
import org.gridvigil.io.internal.table.Table;
import org.gridvigil.io.internal.table.Timestamp;
import org.gridvigil.io.internal.text.TextFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RecordingTest {
    private static final Grid GRID = Grids.load("ieee118");

    @TempDir
    private Path folder;

    private final List<String> warnings = new ArrayList<>();
    private final List<double[]> rows = new ArrayList<>();

    private void read(byte[] bytes, String meterFile) {
        Path meters = folder.resolve("meters.csv");
        TextFiles.write(meters, meterFile);
        List<Channel> listed = meterFile.isEmpty() ? List.of() : MeterFile.read(meters, GRID, 0.01, warnings::add);
        List<String> names =
                listed.stream().map(channel -> channel.meter().id()).toList();
        try (Table table =
                Table.open("m.csv", new ByteArrayInputStream(bytes), Dialect.UNSTATED, names, warnings::add)) {
            Columns columns = listed.isEmpty()
                    ? Columns.named(table, GRID, 0.01, warnings::add)
                    : Columns.mapped(table, listed, warnings::add);
            Recording recording = new Recording(table, columns, warnings::add);
            recording.secondsBetweenRows();
            recording.forEach((time, row, afterGap) -> rows.add(row.clone()));
        }
    }

    private void read(String text, String meterFile) {
        read(text.replace('/', '\n').getBytes(StandardCharsets.UTF_8), meterFile.replace('/', '\n'));
    }

    @Test
    void appliesScaleThenUnitAndWarnsOnceOfOtherColumns() {
        read(
                "time,spare,a,b,c,other/1,x,-500,69,90,y/",
                "column,meter,unit,sigma,scale/A,P:1-2,MW,1,-0.1/b,V:1,kV,,/c,A:1,deg,0.1,/");
        assertThat(rows.get(0)).containsExactly(new double[] {0.5, 0.5, Math.PI / 2}, within(1e-12));
        assertThat(warnings).singleElement().asString().contains("2 columns", "spare, other");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", " ", "NaN", "nan", "Infinity", "-inf", "null", "#N/A", "Bad"})
    void knowsAMissingReading(String cell) {
        read(("P:1,P:2\n" + cell + ",1\n").getBytes(StandardCharsets.UTF_8), "");
        assertThat(rows.get(0)).containsExactly(Double.NaN, 1);
    }

    @Test
    void aNumberBeyondADoubleIsHugeAndNotMissing() {
        read("P:1/-1e999/", "");
        assertThat(rows.get(0)).containsExactly(-Double.MAX_VALUE);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "windows-1252"})
    void readsASpreadsheetsExport(String charset) {
        read(
                "\r\nTime;Süd 1; b ;\r\n\r\n1;1,5;\"-2,5e-1\";\r\n;;;\r\n".getBytes(Charset.forName(charset)),
                "column,meter,unit,sigma\nsüd1,P:1,,\nB,P:2,,");
        assertThat(rows).containsExactly(new double[] {1.5, -0.25});
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "time,P:1/1,0.5/2,abc/|line 3, column 2 (P:1): 'abc' is not a number|1",
                "P:1/5d/|line 2, column 1 (P:1): '5d' is not|0",
                "time,P:1,P:2/1,1,2/2,1|line 3, column 3 (P:2): the row ends after 2 of 3 cells. The file is truncated|1",
                "P:1,P:2/1,2/1,5,2/|line 3, column 3: the row has more cells|1",
                "P:1,P:999/|line 1, column 2: 'P:999' names bus 999|0",
                "P:1,P:1/|line 1, column 2: 'P:1' is also the name of column 1|0",
                "P:1/|no readings follow|0",
                "P:1;P:2/1.5;1,234/|both points and commas|0",
                "P:1/1/\"2/3/|line 3, column 1 (P:1): a quotation mark|1"
            })
    void namesTheFaultAfterGivingTheRowsBeforeIt(String text, String complaint, int goodRows) {
        assertThatThrownBy(() -> read(text, ""))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("m.csv, ")
                .hasMessageContaining(complaint);
        assertThat(rows).hasSize(goodRows);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "a,P:1,kV,1|line 2, column 3 (unit): 'kV' is not a unit of P",
                "a,P:1-9,MW,1|line 2, column 2 (meter)",
                "a,P:1,MW,-1|line 2, column 4 (sigma)",
                "a,P:1,MW,1/A,P:2,MW,1|line 3, column 1 (column): 'A' is already on line 2",
                "a,P:1,MW,1/b,P:2|truncated"
            })
    void namesTheFaultInAMeterFile(String lines, String complaint) {
        assertThatThrownBy(() -> read("a/1/", "column,meter,unit,sigma/" + lines))
                .hasMessageContainingAll("meters.csv, ", complaint);
    }

    @Test
    void emptyRowsBetweenReadingsAreStepsWhenThereIsNoTime() {
        read("P:1,P:2/1,2/,/,/3,4/,/", "");
        assertThat(rows).extracting(row -> row[0]).containsExactly(1.0, Double.NaN, Double.NaN, 3.0);
    }

    @Test
    void doubtsALastNumberThatMayBeCutShort() {
        read("P:1,P:2/1,138.25/1,138.31/1,13", "");
        assertThat(rows.get(2)).containsExactly(1, Double.NaN);
        assertThat(warnings).singleElement().asString().contains("line 4, column 2");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2019-07-01T00:00:00.5Z",
                "2019-07-01 02:00:00,500+02:00",
                "2019-07-01 00:00:00.5",
                "1561939200.5",
                "1561939200500",
                "1561939200500000000"
            })
    void readsTimestamps(String text) {
        assertThat(Times.parse(text)).contains(Instant.ofEpochMilli(1_561_939_200_500L));
    }

    @Test
    void spacingIgnoresGapsAndSharesOutRepeatedTimes() {
        assertThat(Times.secondsBetweenRows(seconds(0, 900, 1200))).hasValue(300);
        assertThat(Times.secondsBetweenRows(seconds(0, 0, 1, 1, 2))).hasValue(0.5);
    }

    private static List<Timestamp> seconds(long... counts) {
        return LongStream.of(counts)
                .mapToObj(count ->
                        Timestamp.read(Instant.ofEpochSecond(count).toString()).orElseThrow())
                .toList();
    }
}
