package org.gridvigil.io.recording;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gridvigil.BadInputException;
import org.gridvigil.io.table.Table;
import org.gridvigil.simulation.LoadShape;

/** A CSV file of loads in any unit: an optional time column, then one column a zone, and one row for each simulated row. */
public record LoadFile(LoadShape shape, Optional<Timeline> timeline) {
    private static final int TIMED_ROWS = 20;

    /** Reads the file. A missing load repeats the one above it. */
    public static LoadFile read(Path file) {
        try (Table table = Table.open(file)) {
            int time = Columns.findTime(table).orElse(-1);
            int[] zones = IntStream.range(0, table.header().size())
                    .filter(column -> column != time)
                    .toArray();
            List<double[]> rows = new ArrayList<>();
            List<Instant> times = new ArrayList<>();
            while (table.next()) {
                table.requireWholeRow();
                double[] row = Arrays.stream(zones).mapToDouble(table::number).toArray();
                for (int zone = 0; zone < row.length; zone++) {
                    if (Double.isNaN(row[zone]) && rows.isEmpty()) {
                        throw table.fault(
                                zones[zone], "the first load is missing. Fill it in, or remove the row or the column.");
                    }
                    row[zone] = Double.isNaN(row[zone]) ? rows.get(rows.size() - 1)[zone] : row[zone];
                }
                rows.add(row);
                if (time >= 0 && rows.size() <= TIMED_ROWS) {
                    Times.parse(table.text(time)).ifPresent(times::add);
                }
            }
            if (rows.size() < 2 || zones.length == 0) {
                throw new BadInputException(
                        table.headerPlace() + ": a load file needs a column of loads and at least two rows. Add them.");
            }
            return new LoadFile(
                    LoadShape.recorded(rows),
                    Times.spacing(times).stream()
                            .mapToObj(seconds -> new Timeline(times.get(0), seconds))
                            .findFirst());
        }
    }
}
