package org.gridvigil.io.internal.table;

import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.Row;
import org.gridvigil.BadInputException;
import org.jspecify.annotations.Nullable;

/** The rows of a workbook's sheet. A number that is formatted as a date becomes ISO text. */
final class SheetRows implements Rows {
    /** This and the next are the limits of the xlsx format. */
    private static final int MAX_ROWS = 1 << 20;

    private static final int MAX_COLUMNS = 1 << 14;

    /** The serial number of 31 December 9999, the last date that a spreadsheet has. */
    private static final double MAX_SERIAL_DATE = 2_958_465;

    private static final double MILLIS_PER_DAY = 86_400_000;
    private static final Pattern LITERALS =
            Pattern.compile("\"[^\"]*+\"|\\[(?![hms]+])[^\\]]*+]|[\\\\_*].|(?i)general");

    private enum Format {
        NUMBER,
        DATE,
        DATE_AND_TIME
    }

    private final String name;
    private final Iterator<Row> rows;
    private final LocalDateTime dayZero;
    private final Map<Integer, Format> formats = new HashMap<>();
    private final Cells cells = new Cells();
    private final boolean uncalculated;
    private int lastNumber;

    /** {@code uncalculated} says that a program wrote the workbook, with nothing or 0 as each formula's result. */
    SheetRows(String name, Iterator<Row> rows, boolean from1904, boolean uncalculated) {
        this.uncalculated = uncalculated;
        this.name = name;
        this.rows = rows;
        dayZero = from1904 ? LocalDateTime.of(1904, 1, 1, 0, 0) : LocalDateTime.of(1899, 12, 30, 0, 0);
    }

    @Override
    public @Nullable Cells next() {
        int number = lastNumber;
        try {
            while (rows.hasNext()) {
                Row row = rows.next();
                number = Math.max(number + 1, row.getRowNum());
                if (number > MAX_ROWS || row.getCellCount() > MAX_COLUMNS) {
                    throw new IllegalStateException("a cell lies outside the sheet");
                }
                read(row, number);
                if (!cells.isBlank()) {
                    cells.setEmptyRowsBefore(number - lastNumber - 1);
                    lastNumber = number;
                    return cells;
                }
            }
            return null;
        } catch (RuntimeException e) {
            throw Workbook.damaged(name + ", after line " + lastNumber, e);
        }
    }

    private void read(Row row, int number) {
        cells.clear(number);
        try {
            for (Cell cell : row) {
                add(cell);
            }
        } catch (BadInputException e) {
            throw e.at(name + ", line " + number + ", column " + (cells.count() + 1));
        }
    }

    private void add(@Nullable Cell cell) {
        Object value = cell == null ? null : cell.getValue();
        if (cell != null
                && cell.getFormula() != null
                && (cell.getRawValue() == null
                        || (uncalculated && cell.getRawValue().matches("0?")))) {
            throw new BadInputException(
                    "the formula has no saved result. Open the workbook in a spreadsheet, and save it.");
        }
        if (cell == null || value == null) {
            cells.add("", false);
        } else if (value instanceof BigDecimal number) {
            Format format = cell.getDataFormatId() == null
                    ? Format.NUMBER
                    : formats.computeIfAbsent(cell.getDataFormatId(), id -> format(id, cell.getDataFormatString()));
            double days = format == Format.NUMBER ? -1 : number.doubleValue();
            boolean isDate = days >= 0 && days <= MAX_SERIAL_DATE;
            cells.add(isDate ? date(days, format) : digits(cell.getRawValue(), number), !isDate);
        } else {
            cells.add(value.toString(), false);
        }
    }

    /**
     * Returns a number's text, with 7.0 and 7E0 written as 7. Whole numbers may be names or times, which must match.
     */
    private static String digits(String stored, BigDecimal number) {
        boolean hasRedundantForm = stored.endsWith(".0") || stored.indexOf('E') >= 0;
        return hasRedundantForm && Math.abs(number.scale()) < 20 && stored.length() < 40
                ? number.stripTrailingZeros().toPlainString()
                : stored;
    }

    private static Format format(int id, @Nullable String pattern) {
        String letters =
                LITERALS.matcher(Objects.requireNonNullElse(pattern, "")).replaceAll("");
        if ((id >= 18 && id <= 22) || (id >= 45 && id <= 47) || letters.matches("(?is).*[hs].*")) {
            return Format.DATE_AND_TIME;
        }
        boolean builtIn = (id >= 14 && id <= 17) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
        return builtIn || letters.matches("(?is).*[dmy].*") ? Format.DATE : Format.NUMBER;
    }

    private String date(double days, Format format) {
        LocalDateTime time = dayZero.plus(Math.round(days * MILLIS_PER_DAY), ChronoUnit.MILLIS);
        if (days < 1) {
            return DateTimeFormatter.ISO_LOCAL_TIME.format(time);
        }
        return format == Format.DATE && days == Math.rint(days)
                ? time.toLocalDate().toString()
                : DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time);
    }
}
