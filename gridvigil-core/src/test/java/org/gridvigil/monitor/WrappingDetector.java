package org.gridvigil.monitor;

import java.util.List;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Diagnoser;
import org.gridvigil.detect.Finding;
import org.gridvigil.detect.Interval;
import org.gridvigil.detect.Setup;
import org.gridvigil.detect.Statistic;

/** A user's own detector. It watches all meters but the last with vigil, and counts its steps in the note of each finding. */
public final class WrappingDetector implements Diagnoser {
    private final Diagnoser vigil;
    private final Interval fewer;
    private final double[] row;
    private long steps;

    public WrappingDetector(Setup setup) {
        Setup inner = setup.toBuilder(
                        setup.grid(), setup.meters().subList(0, setup.meters().size() - 1))
                .build();
        vigil = (Diagnoser) Detectors.named("vigil").create(inner);
        fewer = new Interval(inner);
        row = new double[inner.meters().size()];
    }

    @Override
    public boolean update(Interval interval) {
        steps++;
        interval.copyRow(0, row);
        fewer.clear();
        fewer.add(row);
        return vigil.update(fewer);
    }

    @Override
    public List<Statistic> statistics() {
        return vigil.statistics();
    }

    @Override
    public List<Finding> findings() {
        return vigil.findings().stream()
                .map(found -> new Finding(
                        found.key(),
                        found.kind(),
                        found.since(),
                        found.tests(),
                        found.meters(),
                        found.branches(),
                        found.buses(),
                        "tens of steps: " + steps / 10))
                .toList();
    }

    @Override
    public void archive(Archive archive) {
        archive.keep(row);
        vigil.archive(archive);
        steps = archive.keep(steps);
    }
}
