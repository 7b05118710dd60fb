package org.gridvigil.cli;

import java.util.List;
import org.gridvigil.detect.Detector;
import org.gridvigil.detect.Interval;
import org.gridvigil.detect.Setup;
import org.gridvigil.detect.Statistic;

/** A user's own detector: it watches how far the first meter moves in a step. */
public final class FirstMeter implements Detector {
    private final double threshold;
    private double last = Double.NaN;
    private double move;

    public FirstMeter(Setup setup) {
        threshold = setup.parameter("h", 1);
    }

    @Override
    public boolean update(Interval interval) {
        move = Double.isNaN(last) ? 0 : Math.abs(interval.reading(0, 0) - last);
        last = interval.reading(0, 0);
        return move >= threshold;
    }

    @Override
    public List<Statistic> statistics() {
        return List.of(new Statistic("move", move, threshold));
    }
}
