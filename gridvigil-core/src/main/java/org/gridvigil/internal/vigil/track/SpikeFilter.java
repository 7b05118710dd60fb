package org.gridvigil.internal.vigil.track;

import static org.gridvigil.internal.vigil.track.TrackingTuning.MAX_CLEAN_SIGMAS;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MAX_RECENT_SPIKES;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MAX_SPIKES_AT_ONCE;
import static org.gridvigil.internal.vigil.track.TrackingTuning.METERS_PER_RECENT_SPIKE;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MIN_ROUGH_FRAMES;
import static org.gridvigil.internal.vigil.track.TrackingTuning.PLAIN_RESIDUAL;
import static org.gridvigil.internal.vigil.track.TrackingTuning.SPIKE_MARGIN;
import static org.gridvigil.internal.vigil.track.TrackingTuning.SPIKE_REPEAT_FRAMES;
import static org.gridvigil.internal.vigil.track.TrackingTuning.USUAL_SPIKE;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.LongToDoubleFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Notice;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Grid;
import org.gridvigil.internal.vigil.identify.Alternative;
import org.gridvigil.internal.vigil.residual.FittedFrame;
import org.gridvigil.internal.vigil.residual.MeterTolerances;
import org.gridvigil.meter.Meter;

/**
 * Takes an error that lasted one frame for a spike, if the history had such spikes. One that is larger than those, or that
 * comes again soon, is left to be an attack.
 */
final class SpikeFilter {
    private final List<Meter> meters;
    private final Grid grid;
    private final MeterTolerances tolerances;
    private final RecentReadings readings;
    private final Consumer<RoutineEvent> notices;
    private final OptionalDouble largestInHistory;
    private final List<Spike> recent = new ArrayList<>();

    private record Spike(int meter, long frame) {}

    SpikeFilter(Setup setup, MeterTolerances tolerances, RecentReadings readings, Consumer<RoutineEvent> notices) {
        this.tolerances = tolerances;
        this.readings = readings;
        this.notices = notices;
        meters = setup.meters();
        grid = setup.grid();
        largestInHistory = setup.baseline().stream()
                .mapToDouble(baseline -> baseline.routine().largestSpike())
                .findFirst();
    }

    /** Returns the largest routine spike, in sigmas. With no history, telemetry that is plainly real gets a usual one. */
    private double limit() {
        return largestInHistory.isPresent()
                ? SPIKE_MARGIN * largestInHistory.getAsDouble()
                : tolerances.isRough() ? USUAL_SPIKE : 0;
    }

    /** Returns whether spikes happen here, so that a new error must be given a frame to pass. */
    boolean areRoutine() {
        return limit() > 0;
    }

    /** Returns whether spikes are known to happen by this frame. */
    boolean areExpectedIn(long frame) {
        return areRoutine() && (largestInHistory.isPresent() || frame > MIN_ROUGH_FRAMES);
    }

    /** Returns whether a suspect is far off in this frame and was clean in the last, whatever start its set has. */
    boolean mayBeUnderWay(Suspect suspect, FittedFrame fit) {
        return areExpectedIn(fit.number())
                && fit.number() > fit.oldestFrame()
                && size(suspect, fit, fit.number()) > PLAIN_RESIDUAL
                && size(suspect, fit, fit.number() - 1) < MAX_CLEAN_SIGMAS;
    }

    private static double size(Suspect suspect, FittedFrame fit, long frame) {
        return fit.sample(frame, suspect.meter())
                .map(sample -> Math.abs(sample.normalized()))
                .orElse(0.0);
    }

    /** Returns whether a suspect has had a routine spike and is clean again, and then gives notice of it. */
    boolean takes(Suspect suspect, FittedFrame fit) {
        long frame = onlyWrongFrame(suspect, fit);
        recent.removeIf(spike -> fit.number() - spike.frame() > SPIKE_REPEAT_FRAMES);
        if (!areRoutine() || frame == 0) {
            return false;
        }
        // Of meters that the residuals cannot tell apart, the one whose reading jumped had the spike.
        int meter = Stream.concat(
                        Stream.of(suspect.meter()),
                        suspect.alternatives().stream().map(Alternative::meter))
                .max(Comparator.comparingDouble(
                        one -> readings.jump(one, frame + 1) / meters.get(one).sigma()))
                .orElseThrow();
        boolean tooMany = recent.size() >= MAX_RECENT_SPIKES + meters.size() / METERS_PER_RECENT_SPIKE
                || recent.stream().filter(spike -> spike.frame() == frame).count() >= MAX_SPIKES_AT_ONCE;
        if (tooMany || readings.jump(meter, frame + 1) == 0 || !isRoutine(meter, frame)) {
            return false;
        }
        recent.add(new Spike(meter, frame));
        notices.accept(new RoutineEvent(
                Notice.Cause.SPIKE, frame, meter, readings.of(meter, frame + 1), readings.of(meter, frame), -1));
        return true;
    }

    /** Returns the frame in which a suspect was far off, if that is over and it was clean in all others; and else 0. */
    private static long onlyWrongFrame(Suspect suspect, FittedFrame fit) {
        LongToDoubleFunction size = frame -> size(suspect, fit, frame);
        List<Long> frames = LongStream.rangeClosed(Math.max(suspect.start(), fit.oldestFrame()), fit.number())
                .boxed()
                .sorted(Comparator.comparingDouble(frame -> -size.applyAsDouble(frame)))
                .toList();
        boolean alone = frames.size() > 1
                && frames.get(0) < fit.number()
                && size.applyAsDouble(frames.get(1))
                        < Math.min(MAX_CLEAN_SIGMAS, size.applyAsDouble(frames.get(0)) / 2);
        return alone ? frames.get(0) : 0;
    }

    private boolean isRoutine(int meter, long frame) {
        Meter spiked = meters.get(meter);
        return !(Math.abs(readings.of(meter, frame) - readings.of(meter, frame + 1)) > limit() * spiked.sigma())
                && recent.stream()
                        .noneMatch(earlier -> meters.get(earlier.meter()).site().equals(spiked.site())
                                || (frame - earlier.frame() < SPIKE_REPEAT_FRAMES / 4
                                        && meters.get(earlier.meter())
                                                .device(grid)
                                                .equals(spiked.device(grid))));
    }

    void archive(Archive archive) {
        archive.keepAll(
                recent,
                () -> new Spike(0, 0),
                spike -> new Spike(archive.keep(spike.meter()), archive.keep(spike.frame())));
    }
}
