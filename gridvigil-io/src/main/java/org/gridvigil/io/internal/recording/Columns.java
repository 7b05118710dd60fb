package org.gridvigil.io.internal.recording;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.gridvigil.BadInputException;
import org.gridvigil.grid.Grid;
import org.gridvigil.io.internal.table.Heading;
import org.gridvigil.io.internal.table.Label;
import org.gridvigil.io.internal.table.Table;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Site;
import org.gridvigil.meter.Unit;
import org.gridvigil.wording.internal.Setting;

/** Which of a recording's columns holds each meter, and in what unit. */
public final class Columns {
    /** A meter name, or an attempt at one, such as {@code P4-7} or {@code PP:4}. */
    private static final Pattern METER_LIKE = Pattern.compile(
            "(?is)(?:\\p{L}{0,3}|SHIFT|SHUNT) *+:.*|(?:[PQVAIS]|IA)?[\\W_]*+\\d++[\\W_]++\\d++(?:#\\d++)?|(?:[PQVAIS]|IA)[\\W_]*+\\d++");

    private static final Pattern DASHES = Pattern.compile("[\u2010-\u2014\u2212]");

    private final List<Channel> channels = new ArrayList<>();
    private final List<Integer> positions = new ArrayList<>();

    private Columns() {}

    /** Returns the columns of a source that has not said yet what it sends. */
    public static Columns none() {
        return new Columns();
    }

    /**
     * Takes each column's name as a meter name, read in the unit that the table gives, or else per unit or in radians.
     *
     * @param warnings receives a warning of columns that are ignored because their names do not look like meter names
     */
    public static Columns named(Heading table, Grid grid, double sigma, Consumer<String> warnings) {
        Columns columns = new Columns();
        Map<String, Integer> seen = new HashMap<>();
        List<Integer> others = new ArrayList<>();
        for (int column : readingColumns(table)) {
            String name = normalize(Label.of(table.header().get(column)).name());
            if (METER_LIKE.matcher(name).matches()) {
                Meter meter = meter(table, column, grid, sigma);
                Integer earlier = seen.put(Table.key(meter.id()), column);
                if (earlier != null) {
                    throw duplicateName(table, column, earlier);
                }
                columns.add(new Channel(meter, 1), column);
            } else {
                others.add(column);
            }
        }
        if (columns.channels.isEmpty() && others.isEmpty()) {
            throw new BadInputException(table.headerPlace() + ": there is only a time column. Add one for each meter.");
        }
        if (columns.channels.isEmpty()) {
            throw new BadInputException(table.headerPlace(others.get(0)) + ": "
                    + Text.quote(table.header().get(others.get(0)))
                    + " is not a meter name, nor is any other here. Names look like P:4-7, Q:4, V:4, A:4, I:4-7, IA:4-7,"
                    + " S:4-7 or TAP:4-7; a meter file (" + Setting.METER_FILE + ") maps other column names to them.");
        }
        columns.requireUnitsForAllOrNone(table);
        warnOfIgnored(table, others, "with no meter name such as P:4-7", warnings);
        return columns;
    }

    /**
     * Refuses a row of units with a hole in it. When a spreadsheet merges one unit across several columns, the export
     * has it only in the first, and the others would silently be read as per unit.
     */
    private void requireUnitsForAllOrNone(Heading table) {
        for (int index = 1; index < channels.size(); index++) {
            Meter before = channels.get(index - 1).meter();
            Meter meter = channels.get(index).meter();
            int column = positions.get(index);
            if (meter.quantity() == before.quantity()
                    && meter.unit() != before.unit()
                    && !table.unit(positions.get(index - 1)).isEmpty()
                    && table.unit(column).isEmpty()
                    && meter.id().equals(table.header().get(column))) {
                throw new BadInputException(table.headerPlace(column) + ": the column before this one is in "
                        + before.unit().symbol()
                        + ", but this one has no unit. Give each its unit, or use a meter file (" + Setting.METER_FILE
                        + ").");
            }
        }
    }

    private static int[] readingColumns(Heading table) {
        return IntStream.range(0, table.header().size())
                .filter(column -> table.holdsReadings(column))
                .toArray();
    }

    /**
     * Removes what word processors and spreadsheets add to a name: a leading apostrophe, wide letters and long dashes.
     */
    private static String normalize(String name) {
        String bare = Normalizer.normalize(name.startsWith("'") ? name.substring(1) : name, Normalizer.Form.NFKC);
        return DASHES.matcher(bare).replaceAll("-");
    }

    private static Meter meter(Heading table, int column, Grid grid, double sigma) {
        String heading = table.header().get(column);
        Label label = Label.withBareUnit(heading);
        // The brackets may be part of a bus's name.
        boolean headingIsMeterName = isSite(heading, grid);
        String id = headingIsMeterName ? heading : label.name();
        try {
            Site site = site(id, grid);
            String stated = statedUnit(headingIsMeterName ? "" : label.unit(), table.unit(column));
            Unit unit = stated.isEmpty() || site.quantity() == Quantity.STATUS
                    ? Unit.defaultFor(site.quantity())
                    : Unit.parse(stated, site.quantity());
            return new Meter(id, site, unit, unit.base(site, grid), sigma);
        } catch (BadInputException e) {
            throw e.at(table.headerPlace(column));
        }
    }

    /** Reads a meter name as it is written, or else in its normalized form. */
    static Site site(String name, Grid grid) {
        return Site.parse(isSite(name, grid) ? name : normalize(name), grid);
    }

    private static boolean isSite(String name, Grid grid) {
        try {
            Site.parse(name, grid);
            return true;
        } catch (BadInputException e) {
            return false;
        }
    }

    private static String statedUnit(String inName, String inRow) {
        if (!inName.isEmpty() && !inRow.isEmpty() && !inName.equalsIgnoreCase(inRow)) {
            throw new BadInputException("the name says " + Text.quote(inName) + ", but the unit is also given as "
                    + Text.quote(inRow) + ". Correct one of them.");
        }
        return inName.isEmpty() ? inRow : inName;
    }

    /**
     * Finds a meter file's channels among the columns. Warns of columns without a meter and meters without a column.
     */
    public static Columns mapped(Heading table, List<Channel> listed, Consumer<String> warnings) {
        Columns columns = new Columns();
        Map<String, List<Integer>> byName = new HashMap<>();
        Map<String, List<Integer>> byBareName = new HashMap<>();
        for (int column : readingColumns(table)) {
            String name = table.header().get(column);
            byName.computeIfAbsent(Table.key(name), key -> new ArrayList<>()).add(column);
            byBareName
                    .computeIfAbsent(Table.key(Label.withoutUnit(name)), key -> new ArrayList<>())
                    .add(column);
        }
        BitSet used = new BitSet();
        List<String> absent = new ArrayList<>();
        for (Channel channel : listed) {
            String id = channel.meter().id();
            String bare = Table.key(Label.withoutUnit(id));
            // Names match if only one of them has a unit. Different units do not match: LINE [MW] is not LINE [MVAr].
            List<Integer> found = byName.getOrDefault(
                    Table.key(id), (bare.equals(Table.key(id)) ? byBareName : byName).getOrDefault(bare, List.of()));
            if (found.isEmpty()) {
                absent.add(id);
                continue;
            }
            int column = singleMatch(table, found, id);
            if (used.get(column)) {
                throw new BadInputException(table.headerPlace(column) + ": "
                        + Text.quote(table.header().get(column))
                        + " fits two rows of the meter file. Spell the names there as they are here.");
            }
            used.set(column);
            requireSameUnit(table, column, channel);
            columns.add(channel, column);
        }
        if (columns.channels.isEmpty()) {
            throw new BadInputException(table.headerPlace() + ": none of the meter file's columns (" + Text.few(absent)
                    + ") is in this header, or in the rows around it. Check that the two files belong together."
                    + encodingHint(absent));
        }
        warnOfIgnored(
                table,
                IntStream.of(readingColumns(table))
                        .filter(column -> !used.get(column))
                        .boxed()
                        .toList(),
                "that the meter file leaves out",
                warnings);
        if (!absent.isEmpty()) {
            warnings.accept(table.name() + ": going without " + Text.count(absent.size(), "meter")
                    + " of the meter file, for want of a column: " + Text.few(absent) + "." + encodingHint(absent));
        }
        return columns;
    }

    private static int singleMatch(Heading table, List<Integer> found, String id) {
        List<Integer> exact = found.stream()
                .filter(column -> table.header().get(column).equals(id))
                .toList();
        if (found.size() > 1 && exact.size() != 1) {
            throw duplicateName(table, found.get(1), found.get(0));
        }
        return (exact.isEmpty() ? found : exact).get(0);
    }

    /**
     * Refuses a column whose stated unit is not the meter file's. An offset, or a scale other than ±1, turns the check off, because
     * the user is then converting the unit.
     */
    private static void requireSameUnit(Heading table, int column, Channel channel) {
        Meter meter = channel.meter();
        String listed = Table.key(meter.unit().symbol());
        for (String stated : List.of(Label.of(table.header().get(column)).unit(), table.unit(column))) {
            String key = Table.key(stated);
            boolean isPhase = key.equals("a") && meter.quantity() != Quantity.CURRENT;
            boolean agrees = listed.equals(key) || listed.equals(key + "-ln");
            if (Label.isUnit(stated)
                    && !agrees
                    && !isPhase
                    && Math.abs(channel.scale()) == 1
                    && channel.offset() == 0
                    && meter.quantity() != Quantity.STATUS) {
                throw new BadInputException(
                        table.headerPlace(column) + ": " + Text.quote(meter.id()) + " is in " + stated
                                + " here, but in " + meter.unit().symbol()
                                + " by the meter file. Correct its unit and sigma there, or give the scale that converts it.");
            }
        }
    }

    private static String encodingHint(List<String> absent) {
        return absent.stream().anyMatch(name -> name.chars().anyMatch(character -> character > '~'))
                ? " If either file is in a code page other than Windows-1252, name it with " + Setting.ENCODING + "."
                : "";
    }

    private static void warnOfIgnored(Heading table, List<Integer> ignored, String reason, Consumer<String> warnings) {
        if (!ignored.isEmpty()) {
            List<String> names = ignored.stream()
                    .map(column -> table.header().get(column).isEmpty()
                            ? "column " + (column + 1)
                            : table.header().get(column))
                    .toList();
            warnings.accept(table.name() + ": ignoring " + Text.count(names.size(), "column") + " " + reason + ": "
                    + Text.few(names) + ".");
        }
    }

    private static BadInputException duplicateName(Heading table, int column, int earlier) {
        return new BadInputException(table.headerPlace(column) + ": "
                + Text.quote(table.header().get(column)) + " is also the name of column " + (earlier + 1)
                + ". For two devices on one meter, give each column its own name and map both in a meter file.");
    }

    private void add(Channel channel, int position) {
        channels.add(channel);
        positions.add(position);
    }

    public List<Channel> channels() {
        return List.copyOf(channels);
    }

    int[] positions() {
        return positions.stream().mapToInt(Integer::intValue).toArray();
    }
}
