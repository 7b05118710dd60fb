package org.gridvigil.internal.model;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.gridvigil.detect.Archive;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Site;

/** Finds the changes in the reported statuses of branches. A missing status is no change. */
public final class StatusReader {
    private static final int NEVER_REPORTED = -1;

    private final List<Site> sites;
    private final int[] meters;
    private final int[] lastReported;

    /** Takes the sites of all meters, in the order of a row's readings. */
    public StatusReader(List<Site> sites) {
        this.sites = sites;
        meters = IntStream.range(0, sites.size())
                .filter(meter -> sites.get(meter).quantity() == Quantity.STATUS)
                .toArray();
        lastReported = new int[meters.length];
        Arrays.fill(lastReported, NEVER_REPORTED);
    }

    /** Passes on each status of a row that differs from the last one that its meter reported. */
    public void read(double[] readings, Consumer<StatusChange> changes) {
        for (int index = 0; index < meters.length; index++) {
            double reading = readings[meters[index]];
            int status = reading >= 0.5 ? 1 : 0;
            if (!Double.isNaN(reading) && status != lastReported[index]) {
                changes.accept(new StatusChange(
                        sites.get(meters[index]).branch(), status == 1, lastReported[index] == NEVER_REPORTED));
                lastReported[index] = status;
            }
        }
    }

    public void archive(Archive archive) {
        archive.section("statuses", 1, version -> archive.keep(lastReported));
    }
}
