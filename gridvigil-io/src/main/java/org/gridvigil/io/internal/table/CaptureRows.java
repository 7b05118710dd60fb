package org.gridvigil.io.internal.table;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.List;
import org.gridvigil.io.internal.capture.Capture;
import org.jspecify.annotations.Nullable;

/** Synchrophasor traffic as the table that {@code convert} would write. */
final class CaptureRows implements Rows {
    private final Capture capture;
    private final Cells cells = new Cells();
    private long line = 1;

    private CaptureRows(Capture capture) {
        this.capture = capture;
    }

    static RawTable rawTable(String name, Capture capture) {
        Cells header = new Cells();
        header.clear(1);
        header.add("time", false);
        capture.columns().forEach(column -> header.add(column, false));
        return new RawTable(
                name,
                new HeaderSearch.Found(0, 0, header, List.of(), 1),
                new PeekableRows(new CaptureRows(capture)),
                true);
    }

    @Override
    public @Nullable Cells next() {
        boolean any = capture.next((time, values) -> {
            cells.clear(++line);
            cells.add(time, false);
            for (double value : values) {
                cells.add(Double.isFinite(value) ? NumberOutput.toString(value, true) : "", true);
            }
        });
        return any ? cells : null;
    }
}
