package org.gridvigil.internal.vigil.track;

import static org.gridvigil.internal.vigil.track.TrackingTuning.LATE_READING_FACTOR;
import static org.gridvigil.internal.vigil.track.TrackingTuning.LATE_READING_SIGMAS;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MIN_CONFIRMED_JUMP_SHARE;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MIN_STILL_SQUARES;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MIN_SWITCHING_SHARE;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MIN_SWITCHING_SIGMAS;
import static org.gridvigil.internal.vigil.track.TrackingTuning.VOLTAGE_PER_FLOW;

import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.LongToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.model.Neighbourhoods;
import org.gridvigil.internal.vigil.identify.OwnReadings;
import org.gridvigil.internal.vigil.residual.FittedFrame;
import org.gridvigil.internal.vigil.residual.MeterSample;
import org.gridvigil.meter.Quantity;

/** Reads the jumps of the meters around a suspect, which show whether the grid itself has just moved there. */
final class NeighbourJumps {
    private final Setup setup;
    private final Neighbourhoods neighbourhoods;
    private final RecentReadings readings;

    NeighbourJumps(Setup setup, Neighbourhoods neighbourhoods, RecentReadings readings) {
        this.setup = setup;
        this.neighbourhoods = neighbourhoods;
        this.readings = readings;
    }

    /**
     * A late reading is wrong by no more than the readings around it have just moved. So only the frames in which the grid
     * stood still there count as evidence against the meter.
     */
    AlarmConfirmation.Verdict judgeTiming(Suspect suspect, BitSet suspected, FittedFrame fit) {
        int meter = suspect.meter();
        long first = Math.max(suspect.start(), fit.oldestFrame());
        BitSet near = neighbourhoods.around(IntStream.of(meter));
        near.andNot(suspected);
        double whileStill = 0;
        double whileMoving = 0;
        double newest = 0;
        boolean confirmed = true;
        for (long frame = first; frame <= fit.number(); frame++) {
            MeterSample sample = fit.sample(frame, meter).orElse(null);
            if (sample != null) {
                double movement =
                        movement(meter, near, frame, (other, at) -> at == fit.number() || isBorneOut(other, at, fit));
                confirmed &= movement == 0
                        || movement(meter, near, frame, (other, at) -> at < fit.number() && isBorneOut(other, at, fit))
                                > 0;
                double square = sample.normalized() * sample.normalized();
                boolean late = movement > 0
                        && Math.abs(sample.deviation())
                                < LATE_READING_FACTOR * movement + LATE_READING_SIGMAS * Math.sqrt(sample.variance());
                whileMoving += late ? square : 0;
                whileStill += late ? 0 : square - 1;
                newest = square;
            }
        }
        if (whileStill > MIN_STILL_SQUARES || whileMoving <= whileStill) {
            return AlarmConfirmation.Verdict.REPORT;
        }
        return confirmed && newest < LATE_READING_SIGMAS * LATE_READING_SIGMAS
                ? AlarmConfirmation.Verdict.DISMISS
                : AlarmConfirmation.Verdict.WAIT;
    }

    /** A jammed meter jumps too, but what the other meters say of its value does not follow it. */
    private boolean isBorneOut(int meter, long frame, FittedFrame fit) {
        LongToDoubleFunction predicted = at -> at < fit.oldestFrame()
                ? Double.NaN
                : readings.of(meter, at)
                        - fit.sample(at, meter).map(MeterSample::deviation).orElse(Double.NaN);
        double change = predicted.applyAsDouble(frame + 1) - predicted.applyAsDouble(frame - OwnReadings.FRAMES_BEFORE);
        return !(Math.abs(change) < MIN_CONFIRMED_JUMP_SHARE * readings.jump(meter, frame));
    }

    /** Returns the largest jump of some other meters in a frame or next to it, in the unit of one meter. */
    double movement(int meter, BitSet others, long frame, BiPredicate<Integer, Long> counts) {
        boolean ofVoltage = setup.meters().get(meter).quantity() == Quantity.VOLTAGE;
        double largest = 0;
        for (int other = others.nextSetBit(0); other >= 0; other = others.nextSetBit(other + 1)) {
            Quantity quantity = setup.meters().get(other).quantity();
            double factor = quantity.isAngle() || quantity.isSetting()
                    ? 0
                    : quantity == Quantity.VOLTAGE || !ofVoltage ? 1 : VOLTAGE_PER_FLOW;
            for (long beside = frame - 1; beside <= frame + 1; beside++) {
                double jump = factor * readings.jump(other, beside);
                largest = jump > largest && counts.test(other, beside) ? jump : largest;
            }
        }
        return largest;
    }

    /** Several readings of one device that jump together may be the first to show a switching. */
    boolean deviceJumped(int suspect, long frame) {
        List<String> devices = neighbourhoods.around(IntStream.of(suspect)).stream()
                .filter(meter -> readings.jump(meter, frame) > 0)
                .mapToObj(this::deviceOf)
                .toList();
        return Set.copyOf(devices).size() < devices.size();
    }

    /** A switching that shows in several devices can be found only once all of them have been scanned. */
    boolean otherDeviceJumped(Suspect suspect, long frame) {
        return neighbourhoods.around(IntStream.of(suspect.meter())).stream()
                .filter(meter ->
                        LongStream.rangeClosed(suspect.start(), frame).anyMatch(at -> readings.jump(meter, at) > 0))
                .anyMatch(meter -> !deviceOf(meter).equals(deviceOf(suspect.meter())));
    }

    /** A real change moves the readings of several devices. */
    Set<Integer> loneJumps(long onset) {
        BitSet jumped = new BitSet();
        IntStream.range(0, setup.meters().size())
                .filter(meter -> readings.jump(meter, onset) > 0)
                .forEach(jumped::set);
        return jumped.stream()
                .filter(meter -> neighbourhoods.around(IntStream.of(meter)).stream()
                        .filter(jumped::get)
                        .allMatch(other -> deviceOf(other).equals(deviceOf(meter))))
                .boxed()
                .collect(Collectors.toSet());
    }

    private String deviceOf(int meter) {
        return setup.meters().get(meter).device(setup.grid());
    }

    /** Returns whether a gross error began just as trusted readings of several devices around it jumped by a like amount. */
    boolean cameWithSwitching(Suspect suspect, BitSet suspected) {
        double error = Math.abs(suspect.error().mean());
        return error
                        > MIN_SWITCHING_SIGMAS
                                * setup.meters().get(suspect.meter()).sigma()
                && neighbourhoods.around(IntStream.of(suspect.meter())).stream()
                                .filter(meter -> !suspected.get(meter))
                                .filter(meter -> LongStream.rangeClosed(suspect.start() - 1, suspect.start() + 1)
                                        .anyMatch(frame -> readings.jump(meter, frame) > MIN_SWITCHING_SHARE * error))
                                .mapToObj(this::deviceOf)
                                .distinct()
                                .count()
                        > 1;
    }
}
