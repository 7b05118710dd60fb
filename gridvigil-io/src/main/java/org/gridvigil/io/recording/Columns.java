package org.gridvigil.io.recording;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.gridvigil.BadInputException;
import org.gridvigil.grid.Grid;
import org.gridvigil.io.Text;
import org.gridvigil.io.table.Table;
import org.gridvigil.meter.Meter;

/** Which of a recording's columns holds the time, and which holds each meter. */
public final class Columns {
    private static final String[] TIME_NAMES = {"time", "timestamp", "datetime", "utc"};

    private final OptionalInt time;
    private final List<Channel> channels = new ArrayList<>();
    private final List<Integer> positions = new ArrayList<>();

    private Columns(Table table) {
        time = findTime(table);
    }

    static OptionalInt findTime(Table table) {
        return table.find(TIME_NAMES);
    }

    /** Takes each column's name as a meter name, read per unit or in radians. */
    public static Columns named(Table table, Grid grid, double sigma) {
        Columns columns = new Columns(table);
        Map<String, Integer> seen = new HashMap<>();
        for (int column = 0; column < table.header().size(); column++) {
            String name = table.header().get(column);
            if (column != columns.time.orElse(-1)) {
                Integer earlier = seen.put(name, column);
                if (earlier != null) {
                    throw repeated(table, column, earlier);
                }
                try {
                    columns.add(new Channel(Meter.named(name, grid, sigma), 1), column);
                } catch (BadInputException e) {
                    throw e.at(table.headerPlace(column));
                }
            }
        }
        if (columns.channels.isEmpty()) {
            throw new BadInputException(table.headerPlace() + ": there is only a time column. Add one for each meter.");
        }
        return columns;
    }

    /** Finds a meter file's channels among the columns, and warns of any on either side that have no partner. */
    public static Columns mapped(Table table, List<Channel> listed, Consumer<String> warnings) {
        Columns columns = new Columns(table);
        Map<String, List<Integer>> unused = new LinkedHashMap<>();
        for (int column = 0; column < table.header().size(); column++) {
            if (column != columns.time.orElse(-1)) {
                unused.computeIfAbsent(Table.key(table.header().get(column)), key -> new ArrayList<>())
                        .add(column);
            }
        }
        List<String> absent = new ArrayList<>();
        for (Channel channel : listed) {
            List<Integer> found = unused.remove(Table.key(channel.meter().id()));
            if (found == null) {
                absent.add(channel.meter().id());
            } else if (found.size() > 1) {
                throw repeated(table, found.get(1), found.get(0));
            } else {
                columns.add(channel, found.get(0));
            }
        }
        if (columns.channels.isEmpty()) {
            throw new BadInputException(
                    table.headerPlace() + ": none of the meter file's columns (" + Text.few(absent)
                            + ") is in this header. Check that the two files belong together, and that the header is the first line.");
        }
        List<String> ignored = unused.values().stream()
                .flatMap(List::stream)
                .map(table.header()::get)
                .toList();
        if (!ignored.isEmpty()) {
            warnings.accept(table.name() + ": ignoring " + Text.count(ignored.size(), "column")
                    + " that the meter file leaves out: " + Text.few(ignored) + ".");
        }
        if (!absent.isEmpty()) {
            warnings.accept(table.name() + ": going without " + Text.count(absent.size(), "meter")
                    + " of the meter file, for want of a column: " + Text.few(absent) + ".");
        }
        return columns;
    }

    private static BadInputException repeated(Table table, int column, int earlier) {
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

    OptionalInt time() {
        return time;
    }

    int[] positions() {
        return positions.stream().mapToInt(Integer::intValue).toArray();
    }
}
