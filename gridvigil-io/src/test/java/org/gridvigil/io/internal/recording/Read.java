package org.gridvigil.io.internal.recording;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.zip.GZIPOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.gridvigil.grid.Grid;
import org.gridvigil.io.grid.Grids;
import org.gridvigil.io.internal.table.Dialect;
import org.gridvigil.io.internal.table.Table;

/** Reads a recording of IEEE 118 as the commands do, and keeps all that comes of it. In texts, ~ ends a line. */
final class Read {
    static final Grid GRID = Grids.load("ieee118");

    final List<String> warnings = new ArrayList<>();
    final List<String> times = new ArrayList<>();
    final List<List<Double>> rows = new ArrayList<>();
    final List<String> afterGaps = new ArrayList<>();
    final List<String> ids = new ArrayList<>();
    OptionalDouble spacing = OptionalDouble.empty();

    private final Path folder;
    private Dialect dialect = Dialect.UNSTATED;
    private byte[] meterFile = {};

    Read(Path folder) {
        this.folder = folder;
    }

    /** Takes options as pairs of a name and a value. */
    Read with(String options) {
        List<String> words = List.of(options.split(" "));
        dialect = new Dialect(
                option(words, "encoding").map(Charset::forName),
                option(words, "decimal").map(Dialect.Decimal::valueOf),
                option(words, "missing").stream().toList(),
                option(words, "sheet"),
                option(words, "good").stream().toList(),
                option(words, "order").map(Dialect.DateOrder::valueOf),
                option(words, "seconds").stream()
                        .mapToDouble(Double::parseDouble)
                        .findFirst());
        return this;
    }

    private static Optional<String> option(List<String> words, String name) {
        return words.contains(name) ? Optional.of(words.get(words.indexOf(name) + 1)) : Optional.empty();
    }

    Dialect dialect() {
        return dialect;
    }

    Read meters(String text) {
        return meters(bytes(text));
    }

    Read meters(byte[] bytes) {
        meterFile = bytes.clone();
        return this;
    }

    Read file(String text) {
        return file(bytes(text));
    }

    Read file(byte[] bytes) {
        List<Channel> listed = listed();
        return read(listed, true, () -> Table.open(save("m.csv", bytes), dialect, names(listed), warnings::add));
    }

    /** Reads as with a known rate, which asks for no look at the first times. */
    Read stream(InputStream bytes) {
        List<Channel> listed = listed();
        return read(listed, false, () -> Table.open("m.csv", bytes, dialect, names(listed), warnings::add));
    }

    Read stream(String text) {
        return stream(new ByteArrayInputStream(bytes(text)));
    }

    private List<Channel> listed() {
        return meterFile.length == 0
                ? List.of()
                : MeterFile.read(save("meters.csv", meterFile), dialect, GRID, 0.01, warnings::add);
    }

    private static List<String> names(List<Channel> channels) {
        return channels.stream().map(channel -> channel.meter().id()).toList();
    }

    private Read read(List<Channel> listed, boolean isFile, Supplier<Table> opening) {
        try (Table table = opening.get()) {
            Columns columns = listed.isEmpty()
                    ? Columns.named(table, GRID, 0.01, warnings::add)
                    : Columns.mapped(table, listed, warnings::add);
            ids.addAll(names(columns.channels()));
            Recording recording = new Recording(table, columns, warnings::add);
            if (isFile) {
                spacing = recording.secondsBetweenRows();
                ReadAhead.forEach(recording, this::take);
            } else {
                recording.forEach(this::take);
            }
        }
        return this;
    }

    private void take(String time, double[] readings, boolean afterGap) {
        times.add(time);
        rows.add(Arrays.stream(readings).boxed().toList());
        if (afterGap) {
            afterGaps.add(time);
        }
    }

    Path save(String name, byte[] bytes) {
        try {
            return Files.write(folder.resolve(name), bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns the rows that a text such as {@code 1 2~3 NaN} spells. */
    static List<List<Double>> rows(String text) {
        return Arrays.stream(text.split("~"))
                .map(row -> Arrays.stream(row.split(" ")).map(Double::valueOf).toList())
                .toList();
    }

    static byte[] bytes(String text) {
        return text.replace('~', '\n').getBytes(StandardCharsets.UTF_8);
    }

    static byte[] gzip(byte[] bytes) {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return packed.toByteArray();
    }

    static byte[] xlsx(Consumer<Workbook> filling) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Workbook book = new Workbook(bytes, "test", "1.0")) {
            filling.accept(book);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    /** Returns a stream that gives one line at each call, and notes how many rows were out before each and at the end. */
    InputStream trickle(String text, List<Integer> rowsOut) {
        return new ByteArrayInputStream(bytes(text)) {
            @Override
            public synchronized int read(byte[] target, int offset, int wanted) {
                rowsOut.add(rows.size());
                int end = pos;
                while (end < count && buf[end] != '\n') {
                    end++;
                }
                return super.read(target, offset, Math.min(wanted, end + 1 - pos));
            }
        };
    }
}
