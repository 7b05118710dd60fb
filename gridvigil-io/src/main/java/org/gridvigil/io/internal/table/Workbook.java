package org.gridvigil.io.internal.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.wording.internal.Setting;
import org.jspecify.annotations.Nullable;

/** An xlsx file, and the choice among its sheets. */
final class Workbook implements Closeable {
    private static final int MAX_SHEETS = 1000;
    private static final Pattern CALCULATE_ON_LOAD = Pattern.compile("fullCalcOnLoad=.(?:1|true)");

    private final String name;
    private final ReadableWorkbook book;
    private final boolean uncalculated;

    Workbook(String name, Path file) {
        this.name = name;
        try {
            boolean hasStyles = WorkbookLimits.check(name, file);
            uncalculated = asksToBeCalculated(file);
            book = new ReadableWorkbook(file.toFile(), new ReadingOptions(hasStyles, false));
        } catch (IOException | RuntimeException e) {
            throw damaged(name, e);
        }
    }

    private static boolean asksToBeCalculated(Path file) throws IOException {
        try (ZipFile zip = ZipFile.builder().setPath(file).get()) {
            ZipArchiveEntry entry = zip.getEntry("xl/workbook.xml");
            return entry != null
                    && CALCULATE_ON_LOAD
                            .matcher(new String(zip.getInputStream(entry).readNBytes(1 << 22), UTF_8))
                            .find();
        }
    }

    /** The library reports damage with whatever exception its parser happens to meet. */
    static BadInputException damaged(String place, Exception cause) {
        return cause instanceof BadInputException explained
                ? explained
                : new BadInputException(
                        place
                                + ": the workbook is damaged or truncated. Copy it again, or save it anew as xlsx or CSV.",
                        cause);
    }

    /**
     * Returns the sheet that was asked for, or else the one whose header fits best.
     *
     * @param requireSheet whether the sheet that was asked for must be taken; if not, it only breaks a tie
     */
    RawTable choose(Optional<String> asked, boolean requireSheet, KnownColumnNames knownNames) {
        List<Sheet> all = book.getSheets().toList();
        if (all.size() > MAX_SHEETS) {
            throw new BadInputException(name + ": it has over " + Text.count(MAX_SHEETS, "sheet")
                    + ", which is the limit. Save the one with the table on its own.");
        }
        List<String> titles =
                all.stream().map(sheet -> String.valueOf(sheet.getName())).toList();
        int named = asked.map(title -> find(titles, title)).orElse(-1);
        if (requireSheet && asked.isPresent() && named < 0) {
            throw new BadInputException(name + ": there is no sheet " + Text.quote(asked.get()) + ". Give "
                    + Setting.SHEET + " one of: " + Text.few(titles) + ".");
        }
        List<Integer> best = new ArrayList<>();
        int bestFit = 1;
        for (int index = 0; index < all.size(); index++) {
            boolean hidden = all.get(index).getVisibility() != SheetVisibility.VISIBLE;
            int fit = index != named && (hidden || (requireSheet && named >= 0)) ? 0 : fit(all.get(index), knownNames);
            if (fit > bestFit) {
                best.clear();
                bestFit = fit;
            }
            if (fit == bestFit) {
                best.add(index);
            }
        }
        if (best.size() > 1 && !best.contains(named)) {
            throw new BadInputException(name + ": the table could be on any of the sheets "
                    + Text.few(best.stream().map(titles::get).toList()) + ". Name one with " + Setting.SHEET + ".");
        }
        Optional<RawTable> sheet = best.isEmpty()
                ? Optional.empty()
                : read(all.get(best.contains(named) ? named : best.get(0)), new ArrayList<>(), knownNames);
        return sheet.orElseThrow(() -> new BadInputException(
                name + ": the workbook, or that sheet, is empty. It needs a header row, then the data."));
    }

    private static int find(List<String> titles, String asked) {
        int index = titles.stream().map(Table::key).toList().indexOf(Table.key(asked));
        int number = asked.matches("\\d{1,4}") ? Integer.parseInt(asked) : 0;
        return index < 0 && number <= titles.size() ? number - 1 : index;
    }

    /** Ranks a sheet coarsely, so that two sheets of readings tie even if one has more columns. */
    private int fit(Sheet sheet, KnownColumnNames knownNames) {
        List<Stream<Row>> streams = new ArrayList<>();
        try {
            return read(sheet, streams, knownNames)
                    .map(found -> {
                        Cells second = found.rows().peek(1);
                        boolean hasNumbers = second != null && second.numericCells() > 0;
                        return 1
                                + 2 * Math.min(2, found.found().known())
                                + (hasNumbers && found.found().known() < 2 ? 1 : 0);
                    })
                    .orElse(0);
        } finally {
            streams.forEach(Stream::close);
        }
    }

    private Optional<RawTable> read(Sheet sheet, List<Stream<Row>> opened, KnownColumnNames knownNames) {
        String place = name + ", sheet " + Text.quote(String.valueOf(sheet.getName()));
        SheetRows source;
        try {
            Stream<Row> stream = sheet.openStream();
            opened.add(stream);
            source = new SheetRows(place, stream.iterator(), book.isDate1904(), uncalculated);
        } catch (IOException | RuntimeException e) {
            throw damaged(place, e);
        }
        PeekableRows rows = new PeekableRows(source);
        int[] offered = {0};
        Optional<HeaderSearch.Found> found = HeaderSearch.find(
                () -> Stream.ofNullable(rows.peek(offered[0]++)).toList(), knownNames);
        // With no header, this finds the end, or the error that hid the header.
        for (int row = 0; row <= found.map(HeaderSearch.Found::index).orElse(0); row++) {
            rows.next();
        }
        return found.map(header -> new RawTable(
                place,
                header,
                new PeekableRows(() -> padded(rows, header.cells().width())),
                false));
    }

    /** A sheet does not store the empty cells at the end of a row. */
    private static @Nullable Cells padded(Rows rows, int width) {
        Cells row = rows.next();
        while (row != null && row.count() < width) {
            row.add("", false);
        }
        return row;
    }

    @Override
    public void close() throws IOException {
        book.close();
    }
}
