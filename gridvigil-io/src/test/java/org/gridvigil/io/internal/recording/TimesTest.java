package org.gridvigil.io.internal.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gridvigil.io.internal.table.Dialect.DateOrder;
import org.gridvigil.io.internal.table.Timestamp;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimesTest {
    @TempDir
    private Path folder;

    private Read read(String times) {
        return new Read(folder)
                .file(Arrays.stream(times.split("~")).collect(Collectors.joining(";1~", "time;P:1~", ";1~")));
    }

    /** java.time writes the times, so it is the independent source. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "yyyy-MM-dd'T'HH:mm:ss.SSSSSSSSSXXX",
                "yyyy-MM-dd HH:mm:ss,SSS Z",
                "yyyy/M/d H:mm:ss O",
                "yyyyMMdd'T'HHmmssXX",
                "yyyyMMddHHmmss",
                "M/d/yyyy h:mm:ss a",
                "MM/dd/yy HH:mm:ss",
                "dd/MM/yyyy HH:mm:ss:SSS",
                "d.M.yyyy HH:mm:ss",
                "dd-MMM-yy HH:mm:ss",
                "MMMM d, yyyy hh:mm:ss a",
                "EEE, dd MMM yyyy HH:mm:ss 'GMT'"
            })
    void readsWhatJavaWrites(String pattern) {
        DateTimeFormatter format = DateTimeFormatter.ofPattern(pattern, Locale.US);
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 500; trial++) {
            Instant instant = Instant.ofEpochSecond(random.nextLong(1_000_000_000L, 2_000_000_000L));
            int minutes = pattern.matches(".*[XZO]") ? 30 * random.nextInt(-20, 25) : 0;
            String text = format.format(OffsetDateTime.ofInstant(instant, ZoneOffset.ofTotalSeconds(60 * minutes)));
            DateOrder order = pattern.startsWith("M") ? DateOrder.MDY : DateOrder.DMY;
            assertThat(Timestamp.read(text).flatMap(stamp -> stamp.in(order).instant()))
                    .as(text)
                    .contains(instant);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1561939200",
                "1561939200000000",
                "1.5619392E9",
                "1561939200,0",
                "06/30/2019 20:00 EDT",
                "2019-06-30 24:00",
                "2019-07-01T02:00+02:00[Europe/Paris]"
            })
    void readsOtherSpellings(String text) {
        assertThat(Times.parse(text)).contains(Instant.parse("2019-07-01T00:00:00Z"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"01/02/2019 00:00", "2019-02-30 00:00", "2019-07-01 25:00", "12", "12:00", "soon", "9999-01-01"})
    void givesNoInstantThatItWouldHaveToGuess(String text) {
        assertThat(Times.parse(text)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "Date,Time,P:1~01/07/2019,23:55,1~02/07/2019,00:00,1~|01/07/2019 23:55",
                "P:1,Uhrzeit,Datum~1,23:55:00,01.07.2019~1,00:00:00,02.07.2019~|01.07.2019 23:55:00",
                "date,time,P:1~20190701,23:55,1~20190702,00:00,1~|20190701 23:55",
                "date,time,P:1~2019-07-01 00:00:00,23:55,1~2019-07-02 00:00:00,00:00,1~|2019-07-01 00:00:00 23:55",
                "Time Stamp,Time Zone,P:1~11/03/2019 01:55:00,EDT,1~11/03/2019 01:00:00,EST,1~|11/03/2019 01:55:00 EDT",
                ",P:1~2019-07-01 00:00,1~2019-07-01 00:05,1~|2019-07-01 00:00",
                "time,P:1~23:55,1~00:00,1~|23:55"
            })
    void findsTheTimeAndCopiesItAsWritten(String text, String first) {
        Read read = new Read(folder).file(text);
        assertThat(read.times).hasSize(2).startsWith(first);
        assertThat(read.spacing).hasValue(300);
        assertThat(read.afterGaps).isEmpty();
        assertThat(read.warnings).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2019-10-27T02:50+02:00~2019-10-27T02:55+02:00~2019-10-27T02:00+01:00~2019-10-27T02:05+01:00",
                "27.10.2019 02:50~27.10.2019 02:55~27.10.2019 02:00~27.10.2019 02:05",
                "07/12/2019 23:50~07/12/2019 23:55~07/13/2019 00:00",
                "1~2~2~2~3~4",
                "0~1~3~4~6~7~9~10~12"
            })
    void seesNoGapIn(String times) {
        Read read = read(times);
        assertThat(read.times).containsExactly(times.split("~"));
        assertThat(read.afterGaps).isEmpty();
        assertThat(read.warnings).isEmpty();
    }

    @Test
    void tellsOfGapsAndWarnsOnceOfBackwardJumps() {
        Read read = read("1~5~6~7~9~10~11~3~4~2~3");
        assertThat(read.afterGaps).containsExactly("5", "9", "3", "2");
        assertThat(read.warnings).singleElement().asString().contains("line 9: the time goes back, to '3'");
    }

    @Test
    void turnsRoundANewestFirstFileThatIsTooLongForMemory() {
        String padding = "0".repeat(200);
        List<Integer> times = IntStream.range(0, 30_000).boxed().toList();
        Read read = new Read(folder)
                .file(times.stream()
                        .map(time -> (29_999 - time) + "," + padding + (29_999 - time))
                        .collect(Collectors.joining("~", "time,P:1~", "~")));
        assertThat(read.rows)
                .isEqualTo(times.stream().map(time -> List.of((double) time)).toList());
        assertThat(read.afterGaps).isEmpty();
    }

    @Test
    void aLoadFileStartsAtADateOnlyIfThatIsCertain() {
        Read read = new Read(folder);
        Path oneDay =
                read.save("a.csv", Read.bytes("Loads~time;N;Remark~;MW;~01/07/2019 00:00;1,5;ok~01/07/2019 00:05;2;~"));
        assertThatThrownBy(() -> LoadFile.read(oneDay)).hasMessageContaining("dateOrder=dmy");
        assertThat(LoadFile.read(oneDay, read.with("order MDY").dialect(), read.warnings::add)
                        .timeline())
                .contains(new Timeline(Instant.parse("2019-01-07T00:00:00Z"), 300));
        assertThat(read.warnings).singleElement().asString().contains("Remark");
        Path twoDays = read.save("b.csv", Read.bytes("time,name,load~01/07/2019 23:55,N,1~02/07/2019 00:00,N,2~"));
        assertThat(LoadFile.read(twoDays).timeline())
                .contains(new Timeline(Instant.parse("2019-07-01T23:55:00Z"), 300));
    }
}
