package org.gridvigil.io.internal.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.table.Timestamp;

/** Whatever is done to a file, reading it gives a result or a complaint that names it. */
class DamagedTablesTest {
    private static final Duration HANG = Duration.ofMinutes(1);
    private static final String METERS =
            "Meters~column;meter;unit;sigma;scale~P:1;P:1;MW;1,5;-1~P:2;S:1-2;;;~V:1;V:1;kV;0,5;~";
    private static final List<String> TABLES = List.of(
            "Title~time,P:1 [MW],P:2,V:1~,MW,,kV~2019-07-01T00:00:00Z,1.5,1,138.1~2019-07-01T00:05:00Z,-2e3,Bad,\"1,138.0\"~Total,1,2,3~",
            "sep=;~Date;Time;P:1;P:2~02/07/2019;00:00;1,234;0~01/07/2019;23:55;0,5;1~01/07/2019;23:50;;1~",
            "P:1\tP:2~1\t0~\t~3.25\t1~",
            "time,tag,value,quality,unit~11/03/2019 00:55,P:1,1,192,MW~11/03/2019 01:55,P:1,2,0,MW~11/03/2019 01:00,P:1,3,192,MW~"
                    + "11/03/2019 01:00,P:2,1,192,~11/03/2019 01:00,P:1,1,Good,~",
            "tag,time,value~P:1,1561939200.1,1~P:2,1561939200.1,1~V:1,1561939200.1,1~P:1,1561939204,1~P:2,1561939204,0~");
    private static final List<String> TIMES = List.of(
            "2019-07-01T00:00:00.123+02:00",
            "Mon, 01 Jul 2019 1:05:00 PM GMT-5",
            "1561939200123456789",
            "20190701000000",
            "31/12/19 23.59",
            "-1.5e3");
    private static final List<String> SCRAPS = List.of(
            "\"",
            ",",
            ";",
            "\t",
            "\n",
            "\r",
            "\0",
            " ",
            "-",
            ".",
            ":",
            "/",
            "#",
            "[",
            ")",
            "<",
            ">",
            "'",
            "0",
            "9",
            "e99",
            "e-999",
            "99999999999999999999",
            "é",
            "\uFEFF",
            "😀",
            "time",
            "P:1",
            "NaN",
            "Total");
    private static final List<String> OPTIONS =
            List.of("none", "none", "decimal COMMA order MDY", "seconds 4 good 0 missing 1");

    private static String damage(String text, SplittableRandom random) {
        StringBuilder damaged = new StringBuilder(text.replace('~', '\n'));
        for (int left = random.nextInt(1, 5); left > 0; left--) {
            int start = random.nextInt(damaged.length() + 1);
            int end = Math.min(damaged.length(), start + random.nextInt(random.nextBoolean() ? 3 : 40));
            switch (random.nextInt(10)) {
                case 0 -> damaged.setLength(start);
                case 1, 2 -> damaged.delete(start, end);
                case 3, 4 -> damaged.insert(random.nextInt(damaged.length() + 1), damaged.substring(start, end));
                default -> damaged.insert(start, pick(SCRAPS, random));
            }
        }
        return damaged.toString();
    }

    private static byte[] damage(byte[] bytes, SplittableRandom random) {
        byte[] damaged =
                random.nextInt(4) == 0 ? Arrays.copyOf(bytes, 1 + random.nextInt(bytes.length)) : bytes.clone();
        for (int left = random.nextInt(1, 4); left > 0; left--) {
            damaged[random.nextInt(damaged.length)] = (byte) random.nextInt(256);
        }
        return damaged;
    }

    private static <T> T pick(List<T> choices, SplittableRandom random) {
        return choices.get(random.nextInt(choices.size()));
    }

    private static void survives(SplittableRandom random, Consumer<Read> reading) throws IOException {
        Path folder = Files.createTempDirectory("damaged");
        Read read = new Read(folder).with(pick(OPTIONS, random));
        try {
            assertTimeoutPreemptively(HANG, () -> reading.accept(read));
            assertThat(read.rows).allMatch(row -> row.stream().noneMatch(value -> value.isInfinite()));
        } catch (BadInputException e) {
            assertThat(e.getMessage()).contains(".csv").endsWith(".");
        } finally {
            try (Stream<Path> files = Files.list(folder)) {
                for (Path file : files.toList()) {
                    Files.delete(file);
                }
            }
            Files.delete(folder);
        }
    }

    @Property(seed = "1", tries = 2000)
    @Tag("slow")
    void manyRecordings(@ForAll long seed) throws IOException {
        recordings(seed);
    }

    @Property(seed = "1", tries = 300)
    void recordings(@ForAll long seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        String text = damage(pick(TABLES, random), random);
        survives(random, read -> {
            read.meters(random.nextBoolean() ? METERS : "");
            if (random.nextBoolean()) {
                read.file(text);
            } else {
                read.stream(text);
            }
        });
    }

    @Property(seed = "2", tries = 500)
    void meterFiles(@ForAll long seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        survives(random, read -> read.meters(damage(METERS, random)).file(TABLES.get(0)));
    }

    @Property(seed = "3", tries = 500)
    void loadFiles(@ForAll long seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        byte[] bytes = Read.bytes(damage(pick(TABLES, random), random));
        survives(random, read -> LoadFile.read(read.save("loads.csv", bytes), read.dialect(), warning -> {}));
    }

    @Property(seed = "4", tries = 500)
    void encodedAndPackedBytes(@ForAll long seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        String text = pick(TABLES, random).replace('~', '\n');
        List<byte[]> forms = List.of(
                Read.bytes(text),
                text.getBytes(StandardCharsets.UTF_16LE),
                Read.gzip(Read.bytes(text)),
                WorkbookTest.BOOK);
        byte[] bytes = damage(pick(forms, random), random);
        survives(random, read -> read.stream(new ByteArrayInputStream(bytes)));
    }

    @Property(seed = "5", tries = 300)
    void workbooks(@ForAll long seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        List<String> parts = List.of(
                "sheet2.xml", "sheet2.xml", "workbook.xml", "styles.xml", "sharedStrings.xml", ".rels", "Types].xml");
        byte[] bytes = WorkbookTest.edited(pick(parts, random), xml -> damage(xml, random));
        survives(random, read -> read.file(bytes));
    }

    @Property(seed = "6", tries = 5000)
    void times(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Timestamp.read(damage(pick(TIMES, random), random))
                .flatMap(Timestamp::instant)
                .ifPresent(instant -> assertThat(instant)
                        .isBetween(Instant.parse("1949-12-30T00:00:00Z"), Instant.parse("2200-01-03T00:00:00Z")));
    }
}
