package org.gridvigil.fleet.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.gridvigil.fleet.internal.format.FrameColumns;
import org.gridvigil.io.internal.pmu.Configuration;
import org.gridvigil.io.internal.pmu.Lane;
import org.gridvigil.io.internal.pmu.Placing;
import org.gridvigil.io.internal.pmu.Sample;
import org.gridvigil.io.internal.pmu.Scan;

/** Sends live devices' scans, with the columns of each one's latest configuration. */
public final class ScanFrames {
    private final Sender sender;
    private final Consumer<String> warnings;
    private final Map<Lane, Configuration> configurations = new LinkedHashMap<>();
    private FrameColumns columns;
    private Placing placing;

    public ScanFrames(Sender sender, double rowSeconds, Consumer<String> warnings) {
        columns = new FrameColumns(List.of(), List.of(), OptionalDouble.of(rowSeconds), true);
        this.sender = sender;
        this.warnings = warnings;
        placing = new Placing(List.of(), warnings);
    }

    public void send(Scan scan) {
        boolean changed = false;
        for (Map.Entry<Lane, Sample> sample : scan.samples().entrySet()) {
            Configuration configuration = sample.getValue().configuration();
            changed |= !configuration.equals(configurations.put(sample.getKey(), configuration));
        }
        if (changed) {
            columns = new FrameColumns(Placing.names(configurations.values()), List.of(), columns.rowSeconds(), true);
            placing = new Placing(columns.header(), warnings);
        }
        sender.send(columns, scan.time(), scan.afterGap(), Sender.values(placing.row(scan)));
    }
}
