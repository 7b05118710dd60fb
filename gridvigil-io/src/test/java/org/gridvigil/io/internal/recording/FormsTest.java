package org.gridvigil.io.internal.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.table.Table;
import org.gridvigil.io.internal.table.TableWriter;
import org.gridvigil.io.internal.text.TextFiles;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Site;
import org.gridvigil.meter.Unit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One small table in each of the forms in which people have it. */
class FormsTest {
    private static final List<List<Double>> CLEAN = Read.rows("0.5 -1.25~0.75 2");
    private static final String METERS = "column,meter,unit,sigma~LINE_1_2,P:1-2,MW,1~Süd,P:1,MW,1~";

    @TempDir
    private Path folder;

    private Read read() {
        return new Read(folder);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time;P:1-2;P:1~1;0,5;-1,25~2;0,75;2~",
                "time\tP:1-2\tP:1~1\t0.5\t-1.25~2\t0.75\t2~",
                "time|P:1-2|P:1~1|0.5|-1.25~2|0.75|2~",
                "time,P:1-2,P:1~1,\"0,5\",\"-1,25\"~2,\"0,75\",2~",
                "time,P:1-2,P:1\r1,.5,-125e-2\r2,+0.75,2.\r",
                "sep=;~time;P:1-2;P:1~1;0.5;\u22121.25~2;0.75;2~",
                "Flows, July; \"final\" version~~time,P:1-2,P:1,,~1,0.5,-1.25,,~~ ~,,,,~2,0.75,2,,~,,,,~",
                "\"Flows~time,P:1-2,P:1~1,0.5,-1.25~2,0.75,2~",
                "Date,2019-07-01~Rate,30~Tags,P:1-2,P:1~Rows,2~time,P:1-2,P:1~1,0.5,-1.25~2,0.75,2~",
                ",Lines,Buses~time,P:1-2,P:1~,-,-~1,0.5,-1.25~2,0.75,2~",
                "TIME , p : 1 - 2 , \"P:1\"~1, 0.5, \"-1.25\"~2, 0.75, 2~",
                "time,P:1\u20132,P:1~1,0.5,-1.25~2,0.75,2~\u001A",
                "Time (s),P:1-2 [MW],P:1 (kW)~1,50,-125000~2,75,200000~",
                "time,\"P:1-2~[MW]\",P:1 [p.u.]~1,50,-1.25~2,75,2~",
                "time,P:1-2,P:1~s,MW,[pu]~1,50,-1.25~2,75,2~",
                ",MW,MW~time,P:1-2,P:1~1,50,-125~2,75,200~",
                "Unit,MW,MW~Phase,A~Place,North,Plant~time,P:1-2,P:1~1,50,-125~2,75,200~",
                "# P:1-2,P:1~0.5,-1.25~0.75,2~",
                "P:1-2,P:1~MW,MW~50,-125~75,200~",
                "Tag,P:1-2,P:1~Time,MW,MW~2019-07-01 00:00,50,-125~2019-07-01 00:05,75,200~",
                "time,P:1-2,P:1~,MW,MW~1,50,-125~\uFEFFtime,P:1-2,P:1~,MW,MW~2,75,200~",
                "time,P:1-2,P:1~2,0.75,2~1,0.5,-1.25~",
                "time,P:1-2 [MW],P:1 [kW]~1,50,\"-125,000\"~2,75,\"200,000.0\"~",
                "time;P:1-2;P:1 [kW]~1;0,5;-125 000~2;0,75;200 000,0~"
            })
    void readsAlikeAndWithoutAWord(String text) {
        Read read = read().file(text);
        assertThat(read.rows).isEqualTo(CLEAN);
        assertThat(read.warnings).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "time,P:1-2,P:1~1,0.5,-1.25~2,0.75,2~Total,1.25,0.75~|line 4: skipping the row that begins 'Total'",
                "time,P:1-2,P:1~1,0.5,-1.25~2,0.75,2~,1.25,0.75~|line 4: skipping",
                "time,P:1-2,P:1~1,0.5,-1.25~Zwischensumme,0.5,-1.25~2,0.75,2~|line 3: skipping",
                "time,P:1-2,P:1~Scale,1,1~1,0.5,-1.25~2,0.75,2~|line 2: skipping",
                "time,P:1-2,P:1~,North line,Plant~,MW,MW~1,50,-125~2,75,200~|line 2: skipping",
                "time,P:1-2,P:1~1,0.5,-1.25~2,0.75,2~(2 rows affected)~|line 4: skipping",
                "time,P:1-2,Remarks,P:1~1,0.5,ok,-1.25~2,0.75,,2~|ignoring 1 column with no meter name such as P:4-7: Remarks",
                ",P:1-2,P:1~0,0.5,-1.25~1,0.75,2~|column 1"
            })
    void readsAlikeWithOneWarning(String text, String warning) {
        Read read = read().file(text);
        assertThat(read.rows).isEqualTo(CLEAN);
        assertThat(read.warnings).singleElement().asString().contains(warning);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "time,P:1,P1-2~1,1,1~|column 3: 'P1-2' is not a meter name",
                "time,P:1,PP:2~1,1,1~|column 3: 'PP:2' is not a meter name",
                "Unit,MW~time,P:1,P:2~1,1,1~|line 1, column 3 (P:2): this row gives a unit for other columns",
                "Tags,P:2,P:1~when,P:1,P:2~2019-07-01,1,2~|this is a second header",
                "time,north,south~1,1,1~|(meterFile)",
                "1,0.5,2~2,0.5,2~|Add a header row",
                "time,P:1 [GW]~1,1~|'GW' is not a unit of P",
                "time,P:1 [MW]~,kW~1,1~|the name says 'MW', but the unit is also given as 'kW'",
                "time,P:1,P:2~1,1,2~time,P:2,P:1~2,2,1~|line 3, column 1 (time): this is a second header",
                "time,P:1~,MW~1,1~time,P:1~,kW~2,1~|line 5, column 2 (P:1): the units differ",
                "time;P:1~1;1.234~2;1.240~|line 2, column 2 (P:1): nothing shows whether the mark in '1.234'",
                "time,P:1~1,\"1,234\"~|decimalMark=point",
                "time;P:1~1;1,5~2;2.5~|line 3, column 2 (P:1): with '2.5' the file has both",
                "time,P:1~1,0x1p3~|missingValues",
                "time,P:1~1,(1.5)~|is not a number",
                "Title~~time,P:1~1,1~2,12 MW~|line 5, column 2 (P:1): '12 MW' is not a number"
            })
    void refusesWhatCouldBeMisread(String text, String complaint) {
        assertThatThrownBy(() -> read().file(text))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(complaint);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "time;P:1~1;1.234~2;0.5~|none|1.234~0.5",
                "time;P:1~1;1.234~2;1.234,5~|none|1234~1234.5",
                "time;P:1~1;1,234~2;12,5~|none|1.234~12.5",
                "time,P:1~1,1.234~|none|1.234",
                "time;P:1~0.5;1.234~|decimal COMMA|1234",
                "time;P:1~0,5;1.234~|decimal POINT|1.234",
                "time;P:1~1;12,5~2;1.234~|decimal COMMA|12.5~1234",
                "P:1~1,5~|decimal COMMA|1.5",
                "time,P:1~1,-9999.0~2,3~|missing -9999|NaN~3",
                "time,P:1~1,Kein Wert~2,3~|missing keinwert|NaN~3",
                "time,S:1-2~1,OPEN~2,Closed~3,Intermediate~4,true~5,0~6,2~7,Bad~|none|0~1~NaN~1~0~NaN~NaN",
                "time,P:1~1,1~,2~3,3~4,4~|none|1~2~3~4"
            })
    void settlesWhatACellMeans(String text, String options, String rows) {
        assertThat(read().with(options).file(text).rows).isEqualTo(Read.rows(rows));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "I/O Timeout",
                "Bad Input",
                "Comm Fail",
                "#VALUE!",
                "#DIV/0!",
                "#NV",
                "[-11059] No Good Data",
                "-1.#IND",
                "\\N",
                "-"
            })
    void knowsAHistoriansMarkers(String cell) {
        assertThat(read().file("time,P:1~1," + cell + "~2,3~").rows).isEqualTo(Read.rows("NaN~3"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time,line 1 2,SÜD~1,50,-125~2,75,200~",
                "Export~time;Su\u0308d [MW];Line_1_2 (MW)~1;-125;50~2;200;75~",
                "time,LINE_1_2,Süd~,MW,MW~1,50,-125~2,75,200~"
            })
    void findsAMeterFilesColumnsHoweverTheyAreSpelt(String text) {
        Read read = read().meters(METERS).file(text);
        assertThat(read.rows).isEqualTo(CLEAN);
        assertThat(read.ids).containsExactly("LINE_1_2", "Süd");
    }

    @Test
    void doesNotConfuseNamesThatDifferInTheirDigitsOrBrackets() {
        assertThatThrownBy(() -> read().meters(METERS).file("time,LINE_12,Süd (old)~1,1,1~"))
                .hasMessageContaining("none of the meter file's columns");
    }

    @Test
    void refusesAUnitThatTheMeterFileContradictsUnlessItScales() {
        String text = "time,a [kW]~1,50000~";
        assertThatThrownBy(() ->
                        read().meters("column,meter,unit,sigma~a,P:1,MW,1~").file(text))
                .hasMessageContaining("'a' is in kW here, but in MW by the meter file");
        assertThat(read().meters("column,meter,unit,sigma,scale~a,P:1,MW,1,0.001~")
                        .file(text)
                        .rows)
                .isEqualTo(Read.rows("0.5"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Meters of the north~~Column;Meter;Unit;Sigma;~a;p:1;mw;1,5;~;;;;~",
                "sigma\tunit\tmeter\tcolumn~-\t-\t-\t-~1.5\t[MW]\tP:1\ta~# the end~",
                "column,meter,unit,sigma~a,P:1,MW,1.500~"
            })
    void readsAMeterFileInEachForm(String text) {
        Read read = read().with("decimal COMMA");
        assertThat(MeterFile.read(
                        read.save("meters.csv", Read.bytes(text)), read.dialect(), Read.GRID, 0.01, warning -> {}))
                .containsExactly(new Channel(new Meter("a", Site.parse("P:1", Read.GRID), Unit.MW, 100, 0.015), 1));
    }

    @Test
    void aFailedFormulaIsNoScale() {
        assertThatThrownBy(() -> read().meters("column,meter,unit,sigma,scale~a,P:1,MW,1,#REF!~")
                        .file("a~1~"))
                .hasMessageContaining("line 2, column 5 (scale): '#REF!'");
    }

    @ParameterizedTest
    @CsvSource({"UTF-8,\uFEFF", "UTF-16LE,Отчёт", "UTF-16BE,Отчёт", "x-UTF-16LE-BOM,x", "X-UTF-32LE-BOM,x"})
    void knowsUnicodeWithOrWithoutAMark(String charset, String start) {
        byte[] bytes = (start + "\ntime,LINE_1_2,Süd\n1,50,-125\n2,75,200\n").getBytes(Charset.forName(charset));
        assertThat(read().meters(METERS).file(bytes).rows).isEqualTo(CLEAN);
    }

    @Test
    void aFirstAccentMayComeLate() {
        String text = "a".repeat(100_000) + "Süd €";
        assertThat(TextFiles.read(read().save("late.txt", text.getBytes(Charset.forName("windows-1252")))))
                .isEqualTo(text);
    }

    @Test
    void anotherCodePageIsAskedForAndLeavesAUnicodeMeterFileAlone() {
        String meters = "column,meter,unit,sigma~Линия,P:1,,~";
        byte[] bytes = "time;Линия\n1;0,5\n".getBytes(Charset.forName("windows-1251"));
        assertThatThrownBy(() -> read().meters(meters).file(bytes)).hasMessageContaining("name it with encoding");
        assertThat(read().with("encoding windows-1251").meters(meters).file(bytes).rows)
                .isEqualTo(Read.rows("0.5"));
    }

    @Test
    void readsEveryMemberOfGzipFromAPipe() {
        InputStream members = new SequenceInputStream(
                new ByteArrayInputStream(Read.gzip(Read.bytes("time,P:1-2,P:1~1,0.5,-1.25~"))),
                new ByteArrayInputStream(Read.gzip(Read.bytes("2,0.75,2~"))));
        assertThat(read().stream(members).rows).isEqualTo(CLEAN);
    }

    @Test
    void saysThatGzipIsTruncated() {
        byte[] whole = Read.gzip(Read.bytes("time,P:1~" + "1,0.5~".repeat(50_000)));
        assertThatThrownBy(() -> read().file(Arrays.copyOf(whole, whole.length - 12)))
                .hasMessageContaining("the gzip data are truncated");
    }

    @Test
    void aStreamGivesEachRowBeforeItReadsTheNext() {
        List<Integer> rowsOut = new ArrayList<>();
        Read read = read();
        read.stream(read.trickle("Title~time,V:1~,pu~1,1.060~2,1.061~3,1.062~", rowsOut));
        assertThat(rowsOut).containsExactly(0, 0, 0, 0, 1, 2, 3);
    }

    @Test
    void refusesWhatIsBeyondTheLimits() {
        assertThatThrownBy(() -> read().file("time,P:1~1,1~2," + "7".repeat(10_001) + "~"))
                .hasMessageContaining("line 3, column 2 (P:1): a cell has over 10,000 characters");
        assertThatThrownBy(() -> read().file("time,P:1~1,1~2" + ",".repeat(1_000_000) + "~"))
                .hasMessageContaining("over 1,000,000 columns");
        assertThatThrownBy(() -> read().file("x".repeat(32_000_002)))
                .hasMessageContaining("over 32,000,000 characters");
        assertThatThrownBy(() ->
                        read().file(Read.gzip(Read.bytes("time,P:1~1,1~" + (" ".repeat(5000) + "~").repeat(14_000)))))
                .hasMessageContaining("over 400 times its size");
    }

    @Test
    void namesStayTextInWhatIsWrittenAndReadBack() {
        List<String> names = List.of("=1+1", "@x", "-a", "'+b", "x;=y", "a,\"b\"", "#1", "two\nlines");
        Site site = Site.parse("P:1", Read.GRID);
        List<Channel> channels = names.stream()
                .map(name -> new Channel(new Meter(name, site, Unit.MW, 100, 0.01), -1))
                .toList();
        Path meters = folder.resolve("written.csv");
        MeterFile.write(meters, Read.GRID, channels);
        assertThat(meters).content(StandardCharsets.UTF_8).contains("\n'=1+1,", "\n'@x,", "\n'-a,", "\n\"x;=y\",");
        assertThat(MeterFile.read(meters, Read.GRID, 0.01, warning -> {})).isEqualTo(channels);
        try (TableWriter writer = new TableWriter(folder.resolve("header.csv"))) {
            writer.add("time").addAll(names).endRow();
        }
        try (Table table = Table.open(folder.resolve("header.csv"))) {
            assertThat(table.header()).endsWith(names.toArray(String[]::new));
        }
    }
}
