package org.gridvigil.io.internal.recording;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.table.Dates;
import org.gridvigil.io.internal.table.Dialect;
import org.gridvigil.io.internal.table.Label;
import org.gridvigil.io.internal.table.Table;
import org.gridvigil.io.internal.table.Timestamp;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.simulation.LoadShape;

/** A table of loads in any unit: an optional time, then one column a zone, and one row for each simulated row. */
public record LoadFile(LoadShape shape, Optional<Timeline> timeline) {
    private static final Pattern NON_LOAD_NAMES = Pattern.compile(
            "year|month|week|day|weekday|dayof\\w+|hour|hr|he|hour(?:ending|beginning)|minute|min|second|(?:settlement)?period|interval|step|index|id|no\\.?|#|dst(?:flag)?|(?:grand|system)?total|sum");

    /** Reads the file with no options and no warnings. */
    public static LoadFile read(Path file) {
        return read(file, Dialect.UNSTATED, warning -> {});
    }

    /** Reads the file. A missing load repeats the one above it. */
    public static LoadFile read(Path file, Dialect dialect, Consumer<String> warnings) {
        try (Table table = Table.open(file, dialect, List.of(), warnings)) {
            List<Timestamp> firstTimes = table.orderByTime();
            Dates dates = new Dates();
            List<double[]> rows = new ArrayList<>();
            int[] zones = {};
            while (table.next()) {
                zones = rows.isEmpty() ? zones(table, warnings) : zones;
                double[] row = Arrays.stream(zones).mapToDouble(table::number).toArray();
                for (int zone = 0; zone < row.length; zone++) {
                    if (Double.isNaN(row[zone]) && rows.isEmpty()) {
                        throw table.badInput(
                                zones[zone], "the first load is missing. Fill it in, or remove the row or the column.");
                    }
                    row[zone] = Double.isNaN(row[zone]) ? rows.get(rows.size() - 1)[zone] : row[zone];
                }
                rows.add(row);
                table.stamp(table.time()).ifPresent(dates::add);
            }
            if (rows.size() < 2 || zones.length == 0) {
                throw new BadInputException(
                        table.headerPlace() + ": a load file needs a column of loads and at least two rows. Add them.");
            }
            return new LoadFile(LoadShape.recorded(rows), timeline(table, firstTimes, dates));
        }
    }

    /**
     * Returns the columns that hold loads. It leaves out columns without a name (row numbers), words, further
     * timestamps, calendar fields such as the hour, and totals.
     */
    private static int[] zones(Table table, Consumer<String> warnings) {
        List<String> ignored = new ArrayList<>();
        IntStream.Builder zones = IntStream.builder();
        for (int column = 0; column < table.header().size(); column++) {
            String name = table.header().get(column);
            if (table.holdsReadings(column) && (name.isEmpty() || isNotLoad(table, column))) {
                ignored.add(name.isEmpty() ? "column " + (column + 1) : name);
            } else if (table.holdsReadings(column)) {
                zones.add(column);
            }
        }
        if (!ignored.isEmpty()) {
            warnings.accept(table.name() + ": ignoring " + Text.count(ignored.size(), "column")
                    + " with no name or no zone's loads: " + Text.few(ignored) + ".");
        }
        int[] columns = zones.build().toArray();
        table.expectNumbers(columns);
        return columns;
    }

    private static boolean isNotLoad(Table table, int column) {
        String text = table.text(column);
        return NON_LOAD_NAMES
                        .matcher(Table.key(Label.of(table.header().get(column)).name()))
                        .matches()
                || (table.isWords(column) && text.chars().noneMatch(Character::isDigit))
                || table.stamp(text)
                        .filter(stamp -> stamp.kind() != Timestamp.Kind.NUMBER)
                        .isPresent();
    }

    private static Optional<Timeline> timeline(Table table, List<Timestamp> firstTimes, Dates dates) {
        OptionalDouble spacing = Times.secondsBetweenRows(firstTimes);
        if (spacing.isEmpty()) {
            return Optional.empty();
        }
        Timestamp first = firstTimes.get(0);
        if (!first.hasDate()) {
            return Optional.of(
                    new Timeline(Timeline.SYNTHETIC.start().plusNanos(first.dayFirst()), spacing.getAsDouble()));
        }
        return first.instant()
                .or(() -> dates.order().flatMap(order -> first.in(order).instant()))
                .map(start -> Optional.of(new Timeline(start, spacing.getAsDouble())))
                .orElseThrow(() -> Dates.unknownOrder().at(table.name()));
    }
}
