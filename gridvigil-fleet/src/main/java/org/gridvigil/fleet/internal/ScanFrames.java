package org.gridvigil.fleet.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.gridvigil.fleet.internal.format.FrameColumns;
import org.gridvigil.io.internal.pmu.ColumnMapping;
import org.gridvigil.io.internal.pmu.Configuration;
import org.gridvigil.io.internal.pmu.Sample;
import org.gridvigil.io.internal.pmu.Scan;
import org.gridvigil.io.internal.pmu.StreamQueue;

/** Sends the time-aligned samples of live PMUs as frames. The columns follow each PMU's latest configuration frame. */
public final class ScanFrames {
    private final FrameSender sender;
    private final Consumer<String> warnings;
    private final Map<StreamQueue, Configuration> configurations = new LinkedHashMap<>();
    private FrameColumns columns;
    private ColumnMapping mapping;

    public ScanFrames(FrameSender sender, double rowSeconds, Consumer<String> warnings) {
        columns = new FrameColumns(List.of(), List.of(), OptionalDouble.of(rowSeconds), true);
        this.sender = sender;
        this.warnings = warnings;
        mapping = new ColumnMapping(List.of(), warnings);
    }

    public void send(Scan scan) {
        boolean changed = false;
        for (Map.Entry<StreamQueue, Sample> sample : scan.samples().entrySet()) {
            Configuration configuration = sample.getValue().configuration();
            changed |= !configuration.equals(configurations.put(sample.getKey(), configuration));
        }
        if (changed) {
            columns = new FrameColumns(
                    ColumnMapping.names(configurations.values()), List.of(), columns.rowSeconds(), true);
            mapping = new ColumnMapping(columns.header(), warnings);
        }
        sender.send(columns, scan.time(), scan.afterGap(), FrameSender.values(mapping.row(scan)));
    }
}
