package org.gridvigil.server.internal.source;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.gridvigil.io.internal.pmu.ColumnMapping;
import org.gridvigil.io.internal.pmu.Scan;
import org.gridvigil.io.internal.recording.Channel;
import org.gridvigil.io.internal.text.Text;

/** Turns the scans of live devices into rows, with the meters in the order of the meter file. */
public final class PmuFeed implements Feed {
    /** After so many scans with data, a column of the meter file that no device has sent gets a warning. */
    private static final long SCANS_BEFORE_NAME_CHECK = 100;

    private final PmuConnections devices;
    private final List<Channel> channels;
    private final ColumnMapping columnMapping;
    private final Consumer<String> warnings;
    private boolean resumed;
    private long scans;
    private long scansWithData;

    public PmuFeed(PmuConnections devices, List<Channel> channels, Consumer<String> warnings) {
        this.devices = devices;
        this.channels = List.copyOf(channels);
        this.warnings = warnings;
        columnMapping = new ColumnMapping(
                channels.stream().map(channel -> channel.meter().id()).toList(), warnings);
    }

    @Override
    public Kind kind() {
        return Kind.LIVE;
    }

    @Override
    public Optional<Row> poll() throws InterruptedException {
        return devices.poll().map(this::row);
    }

    private Row row(Scan scan) {
        double[] readings = columnMapping.row(scan);
        Arrays.setAll(readings, meter -> channels.get(meter).toReading(readings[meter]));
        scans++;
        if (!scan.samples().isEmpty()
                && ++scansWithData == SCANS_BEFORE_NAME_CHECK
                && !columnMapping.unmatched().isEmpty()) {
            warnings.accept(
                    "no source has sent " + Text.few(columnMapping.unmatched())
                            + ". Unless their device is down, check the names: they are <station>.<channel>.mag and .ang, as 'gridvigil convert' shows.");
        }
        return new Row(scan.time(), readings, scan.afterGap() || (resumed && scans == 1), 1000 * scan.completed());
    }

    @Override
    public boolean resume(FeedPosition position) {
        resumed = true;
        return true;
    }

    @Override
    public List<SourceHealth> health() {
        return devices.health();
    }

    @Override
    public void close() {
        devices.close();
    }
}
