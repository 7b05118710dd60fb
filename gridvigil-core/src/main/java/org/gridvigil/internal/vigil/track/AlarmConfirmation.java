package org.gridvigil.internal.vigil.track;

import static org.gridvigil.internal.vigil.track.TrackingTuning.LATE_READING_FACTOR;
import static org.gridvigil.internal.vigil.track.TrackingTuning.LATE_READING_SIGMAS;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MAX_HELD_BACK_FRAMES;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MAX_STEADY_SHARE;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MIN_JUMP_SIGMAS;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MIN_STILL_SQUARES;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MIN_UNNAMED_ALARMS;
import static org.gridvigil.internal.vigil.track.TrackingTuning.STATUS_LAG_FRAMES;
import static org.gridvigil.internal.vigil.track.TrackingTuning.UNNAMED_WAIT_FRAMES;
import static org.gridvigil.internal.vigil.track.TrackingTuning.VOLTAGE_PER_FLOW;

import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.model.Neighbourhoods;
import org.gridvigil.internal.vigil.residual.FittedFrame;
import org.gridvigil.internal.vigil.residual.MeterSample;
import org.gridvigil.internal.vigil.residual.MeterTolerances;
import org.gridvigil.internal.vigil.screen.ScreenedFrame;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Site;

/**
 * Holds a new set of suspects back for as long as something ordinary may still explain it. SCADA devices are not scanned
 * at one instant, so while the grid moves some are behind the others. A status may come a few scans after the readings. And
 * a single reading may be a spike. All of these pass within a few frames, and an attack does not.
 */
final class AlarmConfirmation {
    /** What becomes of a set of suspects in this frame. */
    enum Verdict {
        WAIT,
        REPORT,
        DISMISS,
        /** Its one suspect is a reactive injection that is true, at a bus whose shunt has changed. */
        SHUNT
    }

    private final Setup setup;
    private final MeterTolerances tolerances;
    private final Neighbourhoods neighbourhoods;
    private final NetworkChanges switchings;
    private final SpikeFilter spikes;
    private final RecentReadings readings;
    private final BitSet withStatus = new BitSet();

    /** Whether there are scans at all. Phasors are taken at one instant, and so are the paper's readings. */
    private final boolean scanned;

    AlarmConfirmation(
            Setup setup, MeterTolerances tolerances, NetworkChanges switchings, Consumer<RoutineEvent> notices) {
        this.setup = setup;
        this.tolerances = tolerances;
        this.switchings = switchings;
        neighbourhoods = new Neighbourhoods(setup);
        scanned = setup.processSigma().isEmpty()
                && setup.model() != ModelKind.UNIT
                && (setup.meters().stream().noneMatch(meter -> meter.quantity().isAngle())
                        || setup.meters().stream().anyMatch(meter -> meter.quantity() == Quantity.ACTIVE_POWER));
        readings = new RecentReadings(scanned ? setup.meters() : List.of());
        spikes = new SpikeFilter(setup, tolerances, readings, notices);
        setup.meters().stream()
                .filter(meter -> meter.quantity() == Quantity.STATUS)
                .forEach(meter -> withStatus.set(meter.site().branch()));
    }

    /** Returns whether the readings come from scans, so that timing can explain an alarm. */
    boolean isScanned() {
        return scanned;
    }

    /** Returns whether a branch's status is scanned, and so may come before or after its other readings. */
    boolean mayLag(int branch) {
        return scanned && withStatus.get(branch);
    }

    boolean anyMayLag() {
        return scanned && !withStatus.isEmpty();
    }

    void beginFrame(ScreenedFrame frame) {
        readings.add(frame);
    }

    /**
     * Returns the meters of an operated grid whose readings jumped at an onset, with no other device near them jumping too.
     * A real change moves the readings of several devices.
     */
    Set<Integer> loneJumps(long onset) {
        if (!scanned || !tolerances.isOperated()) {
            return Set.of();
        }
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

    Verdict judge(SuspectSet set, FittedFrame fit) {
        long frame = fit.number();
        long age = frame - set.opened();
        if (!scanned || age >= MAX_HELD_BACK_FRAMES) {
            return set.suspects().isEmpty() && tolerances.isOperated() && set.alarms() < MIN_UNNAMED_ALARMS
                    ? Verdict.DISMISS
                    : Verdict.REPORT;
        }
        if (set.suspects().isEmpty() || set.isWidespread()) {
            return judgeUnnamed(set, frame, age);
        }
        IntStream buses = set.suspects().stream().flatMapToInt(suspect -> neighbourhoods.busesOf(suspect.meter()));
        if (age > 0 && switchings.anyNear(buses, set.opened() + 1)) {
            return Verdict.DISMISS;
        }
        BitSet suspected = new BitSet();
        set.suspects().forEach(suspect -> suspected.set(suspect.meter()));
        List<Verdict> timing = set.suspects().stream()
                .map(suspect -> judgeTiming(suspect, suspected, fit))
                .toList();
        if (!timing.contains(Verdict.REPORT)) {
            return timing.contains(Verdict.WAIT) ? Verdict.WAIT : Verdict.DISMISS;
        }
        if (spikes.takes(set.suspects(), fit)) {
            return Verdict.DISMISS;
        }
        boolean justBegan = set.suspects().stream().anyMatch(suspect -> suspect.start() == frame);
        if (justBegan && (spikes.areRoutine() || deviceJumped(suspected, frame))) {
            return Verdict.WAIT;
        }
        if (age < STATUS_LAG_FRAMES && set.suspects().stream().anyMatch(suspect -> mayHaveOpened(suspect, frame))) {
            return Verdict.WAIT;
        }
        return isShunt(set, frame) ? Verdict.SHUNT : Verdict.REPORT;
    }

    /** On an operated grid, a lone alarm that names nobody is the remains of something routine. */
    private Verdict judgeUnnamed(SuspectSet set, long frame, long age) {
        boolean gridMoved = IntStream.range(0, setup.meters().size())
                        .filter(meter -> readings.jump(meter, frame) > 0)
                        .limit(2)
                        .count()
                > 1;
        if (tolerances.isOperated() || (gridMoved && age == 0) || (age > 0 && set.alarms() == 1)) {
            return set.alarms() >= MIN_UNNAMED_ALARMS
                    ? Verdict.REPORT
                    : age < UNNAMED_WAIT_FRAMES ? Verdict.WAIT : Verdict.DISMISS;
        }
        return Verdict.REPORT;
    }

    /**
     * A late reading is wrong by no more than the readings around it have just moved. So only the frames in which the grid
     * stood still there count as evidence against the meter.
     */
    private Verdict judgeTiming(Suspect suspect, BitSet suspected, FittedFrame fit) {
        int meter = suspect.meter();
        long first = Math.max(suspect.start(), fit.oldestFrame());
        BitSet near = neighbourhoods.around(IntStream.of(meter));
        near.andNot(suspected);
        double whileStill = 0;
        double whileMoving = 0;
        double newest = 0;
        for (long frame = first; frame <= fit.number(); frame++) {
            MeterSample sample = fit.sample(frame, meter).orElse(null);
            if (sample != null) {
                double movement = movement(meter, near, frame);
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
            return Verdict.REPORT;
        }
        return newest < LATE_READING_SIGMAS * LATE_READING_SIGMAS ? Verdict.DISMISS : Verdict.WAIT;
    }

    /** Returns the largest jump of some other meters in a frame or next to it, in the unit of one meter. */
    private double movement(int meter, BitSet others, long frame) {
        boolean ofVoltage = setup.meters().get(meter).quantity() == Quantity.VOLTAGE;
        double largest = 0;
        for (int other = others.nextSetBit(0); other >= 0; other = others.nextSetBit(other + 1)) {
            Quantity quantity = setup.meters().get(other).quantity();
            double factor = quantity.isAngle() || quantity.isSetting()
                    ? 0
                    : quantity == Quantity.VOLTAGE || !ofVoltage ? 1 : VOLTAGE_PER_FLOW;
            for (long beside = frame - 1; beside <= frame + 1; beside++) {
                largest = Math.max(largest, factor * readings.jump(other, beside));
            }
        }
        return largest;
    }

    /** Several readings of one device that jump together may be the first to show a switching. */
    private boolean deviceJumped(BitSet suspected, long frame) {
        List<String> devices = neighbourhoods.around(suspected.stream()).stream()
                .filter(meter -> readings.jump(meter, frame) > 0)
                .mapToObj(this::deviceOf)
                .toList();
        return Set.copyOf(devices).size() < devices.size();
    }

    private boolean mayHaveOpened(Suspect suspect, long frame) {
        Meter meter = setup.meters().get(suspect.meter());
        double reading = Math.abs(readings.of(suspect.meter(), frame));
        double bias = Math.abs(suspect.error().mean());
        // It reads nothing where a flow is expected, or a flow where none is.
        return meter.site().onBranch()
                && mayLag(meter.site().branch())
                && Math.min(reading, Math.abs(reading - bias)) < MIN_JUMP_SIGMAS * meter.sigma();
    }

    /** A false reading jumps by itself. If the reading went on as before and all others jumped, the bus's shunt has changed. */
    private boolean isShunt(SuspectSet set, long frame) {
        Suspect suspect = set.suspects().get(0);
        int meter = suspect.meter();
        Site site = setup.meters().get(meter).site();
        if (set.suspects().size() > 1 || site.onBranch() || site.quantity() != Quantity.REACTIVE_POWER) {
            return false;
        }
        double bias = Math.abs(suspect.error().mean());
        double ownChange = Math.abs(readings.of(meter, frame) - readings.of(meter, suspect.start() - 1));
        BitSet others = neighbourhoods.around(IntStream.of(meter));
        others.clear(meter);
        boolean frozen = ownChange == 0 && !tolerances.isOperated();
        return !frozen
                && ownChange < MAX_STEADY_SHARE * bias
                && movement(meter, others, suspect.start()) > MAX_STEADY_SHARE * bias;
    }

    void archive(Archive archive) {
        archive.section("confirmation", 1, version -> {
            readings.archive(archive);
            spikes.archive(archive);
        });
    }
}
