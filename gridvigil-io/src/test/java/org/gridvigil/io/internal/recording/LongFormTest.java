package org.gridvigil.io.internal.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.gridvigil.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LongFormTest {
    private static final String METERS = "column,meter,unit,sigma~a,P:1,,~b,P:2,,~c,P:3,,~";
    private static final String HEADER = "time,tag,value~";

    @TempDir
    private Path folder;

    private Read read() {
        return new Read(folder).meters(METERS);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time,tag,value~1,P:1,0.5~1,P:2,2~2,P:1,3~2,P:2,4~",
                "Export~Tag Name;Value;Time Stamp~P:1;0,5;1~P:1;3;2~p:2;2;1~P:2;4;2~",
                "_value,_field,_time~3,P:1,2~4,P:2,2~0.5,P:1,1~2,P:2,1~",
                "time,point,value,unit~1,P:1,50,MW~1,P:2,2,pu~2,P:1,300,MW~2,P:2,4,~",
                "time,tag,Value [MW]~1,P:1,50~1,P:2,200~2,P:1,300~2,P:2,400~",
                "time,tag,value~1,P:1,0.5~1,P:2,2~time,tag,value~1,P:1,0.5~1,P:2,2~2,P:1,3~2,P:2,4~2,P:2,4~",
                "Date,Time,Tag,Value~01/07/2019,23:55,P:1,0.5~02/07/2019,00:00,P:1,3~01/07/2019,23:55,P:2,2~02/07/2019,00:00,P:2,4~"
            })
    void readsAlikeAndWithoutAWord(String text) {
        Read read = new Read(folder).file(text);
        assertThat(read.rows).isEqualTo(Read.rows("0.5 2~3 4"));
        assertThat(read.warnings).isEmpty();
    }

    /** Each value is its row's number and its tag's, and the times run through New York's repeated hour. */
    private static List<String> lines(int rows, boolean byTag, boolean zoned) {
        List<String> lines = new ArrayList<>();
        for (int index = 0; index < 3 * rows; index++) {
            int row = byTag ? index % rows : index / 3;
            int tag = byTag ? index / rows : index % 3;
            Instant time = Instant.parse("2019-11-03T04:30:00Z").plusSeconds(300L * row);
            lines.add((zoned ? time : time.atZone(ZoneId.of("America/New_York")).toLocalDateTime()) + ","
                    + "abc".charAt(tag) + "," + (10 * row + tag) + "~");
        }
        return lines;
    }

    private static List<List<Double>> expected(int rows) {
        return IntStream.range(0, rows)
                .mapToObj(row -> List.of(10.0 * row, 10.0 * row + 1, 10.0 * row + 2))
                .toList();
    }

    @ParameterizedTest
    @CsvSource({"false,false", "false,true", "true,false", "true,true"})
    void keepsBothPassesOfTheRepeatedHourInAnyOrder(boolean byTag, boolean newestFirst) {
        List<String> lines = lines(40, byTag, false);
        if (newestFirst) {
            Collections.reverse(lines);
        }
        Read read = read().file(HEADER + String.join("", lines));
        assertThat(read.rows).isEqualTo(expected(40));
        assertThat(read.afterGaps).isEmpty();
        assertThat(read.warnings).isEmpty();
    }

    @Test
    void leavesOutReadingsThatCouldBeOfEitherPass() {
        List<String> lines = lines(40, true, false);
        lines.subList(86, 98).clear();
        Read read = read().file(HEADER + String.join("", lines));
        assertThat(read.rows.subList(6, 30)).allMatch(row -> row.get(2).isNaN());
        assertThat(read.warnings).singleElement().asString().contains("leaving out 12 readings");
    }

    @Test
    void sortsAShuffledFileThatIsTooLongForMemory() {
        List<String> lines = lines(40_000, false, true);
        Collections.shuffle(lines, new Random(1));
        assertThat(read().file(HEADER + String.join("", lines)).rows).isEqualTo(expected(40_000));
    }

    @ParameterizedTest
    @CsvSource({"false,0", "true,1"})
    void readsAStreamInEitherOrder(boolean byTag, int warnings) {
        Read read = read().stream(HEADER + String.join("", lines(40, byTag, false)));
        assertThat(read.rows).isEqualTo(expected(40));
        assertThat(read.warnings).hasSize(warnings);
    }

    @Test
    void aStreamGivesARowOnceItIsCompleteOrTheTimeMovesOn() {
        List<Integer> rowsOut = new ArrayList<>();
        Read read = read();
        read.stream(read.trickle(HEADER + "1,a,1~1,b,2~1,c,3~2,a,4~2,x,0~2,c,6~3,b,8~", rowsOut));
        assertThat(read.rows).isEqualTo(Read.rows("1 2 3~4 NaN 6~NaN 8 NaN"));
        assertThat(rowsOut).containsExactly(0, 0, 0, 0, 1, 1, 1, 1, 2);
        assertThat(read.warnings).singleElement().asString().contains("such as 'x'");
    }

    @Test
    void aStreamThatGoesBackIsRefused() {
        assertThatThrownBy(() -> read().stream(HEADER + "1,a,1~1,b,1~3,a,1~3,b,1~2,c,1~"))
                .hasMessageContaining("line 6, column 1 (time): '2' is out of order");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1,a,1~1,a,9~1,b,2~1,c,3~|none|9 2 3",
                "1,a,1~1,b,2~1,c,3~1,a,4~1,b,5~1,c,6~|none|1 2 3~4 5 6",
                "1,a,1~1,b,2~1,c,3~1.5,other,0~2,a,4~|none|1 2 3~4 NaN NaN",
                "3.9,a,1~4,b,2~4.2,c,3~7.8,b,5~8.1,a,4~8.3,c,6~|seconds 4|1 2 3~4 5 6",
                "0.3,c,3~4.1,a,4~4.2,b,5~4.3,c,6~|seconds 4|NaN NaN 3~4 5 6",
                "0,a,1~1.3,b,2~2.6,c,3~3.95,a,4~5.3,b,5~6.6,c,6~|seconds 4|1 2 3~4 5 6",
                "0,a,0~0,b,2~1,a,0~2,a,1~2.5,c,3~4,a,4~|seconds 4|1 2 3~4 NaN NaN"
            })
    void gathersRepeatedAndUnalignedReadings(String lines, String options, String rows) {
        assertThat(read().with(options).file(HEADER + lines).rows).isEqualTo(Read.rows(rows));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "quality|Good|Bad - Comm Failure|none",
                "quality|GOOD_LocalOverride|Uncertain|none",
                "Quality|192|0|none",
                "quality|0xD8|64|none",
                "StatusCode|0|0x80310000|none",
                "status|0|-313|none",
                "Questionable|False|True|none",
                "quality|0|1|good 0",
                "flag|A|E|good a"
            })
    void aReadingOfBadQualityIsMissing(String column, String good, String bad, String options) {
        String text = "time,tag,value," + column + "~1,a,1," + bad + "~1,b,2," + good + "~1,c,3,~";
        assertThat(read().with(options).file(text).rows).isEqualTo(Read.rows("NaN 2 3"));
    }

    @Test
    void aQualityThatIsAlwaysZeroIsGoodInAFileAndAskedAboutInAStream() {
        String text = "time,tag,value,quality~1,a,1,0~1,b,2,0~1,c,3,0~";
        assertThat(read().file(text).rows).isEqualTo(Read.rows("1 2 3"));
        assertThatThrownBy(() -> read().stream(text)).hasMessageContaining("goodQualities");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "time,tag,value,quality~1,a,1,0~1,b,2,1~|the quality is 0, 1, which historians use in different senses",
                "time,tag,value,quality~1,a,1,E~|line 2, column 4 (quality): it is not known whether the quality 'E'",
                "time,tag,value~1.1,a,1~1.2,b,1~1.3,c,1~2.1,a,1~|gatherSeconds",
                "time,tag,value~1,a,1~2,a,1~1,b,2~2,b,x~|line 5 (b): 'x' is not a number",
                "time,tag,value~1,a,1~2019-02-30,a,1~|line 3, column 1 (time): '2019-02-30' is not a time",
                "time,tag,value~01/02/2019,a,1~02/01/2019,a,1~|dateOrder=dmy",
                "time,tag,value~23:55,a,1~00:00,a,1~|pass midnight",
                "time,tag,value,unit~1,a,1,MW~|'a' is in MW here, but in pu",
                "time,tag,value,unit~1,a,1,pu~2,a,1,MW~|changes from 'pu' to 'MW'",
                "time,tag,value~|no readings follow"
            })
    void refusesWhatCouldBeMisread(String text, String complaint) {
        assertThatThrownBy(() -> read().file(text))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(complaint);
    }

    @Test
    void aShortLastQualityIsNotTakenForACutNumber() {
        assertThat(read().file("time,tag,value,quality~1,a,1,192~1,b,2,192~1,c,3,0").rows)
                .isEqualTo(Read.rows("1 2 NaN"));
    }

    @Test
    void warnsOnceWhereFewTagsShareTheirTimes() {
        assertThat(read().file(HEADER + "1,a,1~1,b,1~1.1,c,1~2,a,1~2.1,b,1~2.2,c,1~").warnings)
                .singleElement()
                .asString()
                .contains("gatherSeconds");
    }
}
