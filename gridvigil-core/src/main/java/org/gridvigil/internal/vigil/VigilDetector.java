package org.gridvigil.internal.vigil;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Diagnoser;
import org.gridvigil.detect.Estimate;
import org.gridvigil.detect.Finding;
import org.gridvigil.detect.Interval;
import org.gridvigil.detect.Setup;
import org.gridvigil.detect.Statistic;
import org.gridvigil.internal.estimation.CorrectedSetup;
import org.gridvigil.internal.model.Layout;

/**
 * The default detector. Each frame is fitted by weighted least squares, a bank of CUSUMs watches the residuals, and an
 * alarm starts a search of the recent past for the branch or the meters to distrust.
 */
final class VigilDetector implements Diagnoser {
    private static final double DEFAULT_PERIOD = 1e6;

    private final Keys keys = new Keys();
    private final FrameWatch frames;
    private final SilenceWatch silence;
    private long step;
    private boolean fellSilent;

    VigilDetector(Setup setup) {
        CorrectedSetup corrected = new CorrectedSetup(setup);
        Layout layout = new Layout(corrected.setup(), Layout.Origin.SHARED_CLOCK);
        double period = periodOf(setup);
        frames = new FrameWatch(setup.meters(), corrected, layout, keys, period);
        silence = new SilenceWatch(setup.meters(), layout, keys, period);
    }

    static double periodOf(Setup setup) {
        return setup.falseAlarmPeriod().orElse(DEFAULT_PERIOD);
    }

    @Override
    public boolean update(Interval interval) {
        step++;
        fellSilent = silence.update(interval, step);
        if (fellSilent) {
            frames.forgetBefore(step - silence.patience() + 1);
        }
        return frames.update(interval, step) || fellSilent;
    }

    @Override
    public List<Statistic> statistics() {
        return frames.statistics();
    }

    @Override
    public double score() {
        return fellSilent ? Double.POSITIVE_INFINITY : frames.score();
    }

    @Override
    public List<Finding> findings() {
        return frames.isQuiet() && silence.isQuiet()
                ? List.of()
                : Stream.concat(frames.findings(), silence.findings()).toList();
    }

    @Override
    public Optional<String> advice() {
        return frames.advice();
    }

    @Override
    public Optional<Estimate> estimate() {
        return Optional.of(frames.estimate());
    }

    @Override
    public Map<String, Object> trace() {
        Map<String, Object> columns = Diagnoser.super.trace();
        frames.trace(columns);
        return columns;
    }

    @Override
    public void archive(Archive archive) {
        keys.archive(archive);
        frames.archive(archive);
        silence.archive(archive);
        step = archive.keep(step);
    }
}
