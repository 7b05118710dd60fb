package org.gridvigil.io.internal.table;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.gridvigil.BadInputException;
import org.gridvigil.wording.internal.Setting;

/**
 * What a table says about its columns.
 *
 * @param source the file's name, and the sheet's
 * @param units each column's unit from a row of units, or empty
 * @param timed whether the time columns hold times that can be read, and not mere labels
 */
record Header(
        String source, long line, List<String> names, IntFunction<String> units, TimeColumns time, boolean timed) {
    /** The most rows of units and notes that are looked through below the header, to find the first row of data. */
    private static final int MAX_NOTES = 10;

    /** Reads the header of a table that has neither units nor times. */
    static Header plain(RawTable rawTable) {
        Cells cells = rawTable.found().cells();
        List<String> names = new ArrayList<>(cells.texts());
        names.replaceAll(TableWriter::unescapeFormula);
        if (!names.isEmpty() && names.get(0).startsWith("# ")) {
            // NumPy writes its header as a comment.
            names.set(0, names.get(0).substring(2));
        }
        return new Header(rawTable.name(), cells.line(), List.copyOf(names), column -> "", TimeColumns.NONE, false);
    }

    /** Reads the header of a table of readings, looking as far as the first of them. */
    static Header of(RawTable rawTable, KnownColumnNames knownNames) {
        Header plain = plain(rawTable);
        Cells cells = rawTable.found().cells();
        if (rawTable.found().known() == 0 && cells.texts().stream().allMatch(Header::isValue)) {
            throw new BadInputException(
                    plain.place() + ": the table starts with numbers. Add a header row that names the columns.");
        }
        Cells units = plain.unitsAbove(rawTable.found(), knownNames);
        Cells sample = new Cells();
        TimeColumns time = TimeColumns.find(plain.names, sample, knownNames);
        for (int index = 0; index < MAX_NOTES; index++) {
            Cells row = rawTable.rows().peek(index);
            if (row == null) {
                break;
            }
            if (sample.isBlank() && plain.isUnits(row)) {
                units = row;
            } else if (row.numericCells() > 0 || row.texts().stream().anyMatch(Header::isValue)) {
                sample = row;
                time = TimeColumns.find(plain.names, sample, knownNames);
                if (time.exist()
                        ? hasDigit(time.text(row))
                        : row.startsLikeNumber(0) || knownNames.isWanted(cells.text(0))) {
                    break;
                }
            }
        }
        Cells unitRow = units;
        return new Header(
                plain.source,
                plain.line,
                plain.names,
                column -> Label.spelling(unitRow.text(column)),
                time,
                time.isIn(sample));
    }

    /**
     * Returns the row of units above the header, if there is one. A row with units for only some columns may be meant
     * for all, so it is refused unless a meter file gives the units.
     */
    private Cells unitsAbove(HeaderSearch.Found found, KnownColumnNames knownNames) {
        Cells units = new Cells();
        for (List<Cells> splits : found.above()) {
            Cells row = splits.get(found.split());
            if (isUnits(row) && row.texts().stream().map(Label::spelling).anyMatch(Label::isUnit)) {
                OptionalInt bare = IntStream.range(0, names.size())
                        .filter(column -> row.length(column) == 0 && knownNames.isWanted(names.get(column)))
                        .findFirst();
                if (bare.isEmpty()) {
                    units = row;
                } else if (knownNames.listed().isEmpty() && (row.length(0) == 0 || isLabelledUnits(row))) {
                    throw badInput(
                            row,
                            bare.getAsInt(),
                            "this row gives a unit for other columns, but not for this one. Give each its unit, or use a meter file ("
                                    + Setting.METER_FILE + ").");
                }
            }
        }
        return units;
    }

    private static boolean isLabelledUnits(Cells row) {
        return Table.key(row.text(0)).matches("units?:?");
    }

    private static boolean isValue(String text) {
        return Numeral.of(text).isPresent() || Timestamp.read(text).isPresent();
    }

    static boolean hasDigit(String text) {
        return text.chars().anyMatch(Character::isDigit);
    }

    /** Returns whether a row is mostly units, or only the dashes that stand for none. */
    boolean isUnits(Cells row) {
        if (row.numericCells() > 0 || row.isBlank()) {
            return false;
        }
        List<String> cells = IntStream.range(0, row.width())
                .filter(column -> row.length(column) > 0
                        && (column >= names.size() || !TimeColumns.isTimeName(names.get(column))))
                .mapToObj(row::text)
                .toList();
        long units = cells.stream().map(Label::spelling).filter(Label::isUnit).count();
        long words = cells.stream()
                .filter(cell -> !Label.spelling(cell).isEmpty() && !TimeColumns.isTimeName(cell))
                .count();
        return isLabelledUnits(row) || (!cells.isEmpty() && 2 * units >= words);
    }

    String place() {
        return source + ", line " + line;
    }

    String place(long rowLine, int column) {
        return place(source, names, rowLine, column);
    }

    static String place(String source, List<String> names, long line, int column) {
        return source + ", line " + line + ", column " + (column + 1)
                + (column < names.size() && !names.get(column).isEmpty() ? " (" + names.get(column) + ")" : "");
    }

    BadInputException badInput(Cells row, int column, String message) {
        return new BadInputException(message).at(place(row.line(), column));
    }

    /** Refuses a row that goes on after the header ends. */
    void requireNoMore(Cells row) {
        for (int cell = names.size(); cell < row.count(); cell++) {
            if (row.length(cell) > 0) {
                throw badInput(
                        row,
                        cell,
                        "the row has more cells than the header's " + names.size()
                                + ". Look for a stray separator, a decimal comma, or two rows run together.");
            }
        }
    }

    /** Refuses a row that stops before the header does. */
    void requireNoFewer(Cells row) {
        if (row.count() < names.size()) {
            throw badInput(
                    row,
                    row.count(),
                    "the row ends after " + row.count() + " of " + names.size() + " cells. "
                            + (row.isUnfinished()
                                    ? "The file is truncated: copy it again, or remove this last line."
                                    : "Complete or remove it; a missing value is an empty cell."));
        }
    }

    /** Returns whether a row is this header again, as where exports are joined end to end. */
    boolean isRepeatedBy(Cells row) {
        return row.width() == names.size()
                && IntStream.range(0, names.size())
                        .allMatch(column -> Table.key(row.text(column)).equals(Table.key(names.get(column))));
    }
}
