package org.gridvigil.internal.vigil.track;

import static org.gridvigil.internal.vigil.track.TrackingTuning.MAX_HELD_BACK_FRAMES;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MIN_SHUNT_FLOW_SHARE;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MIN_UNNAMED_ALARMS;
import static org.gridvigil.internal.vigil.track.TrackingTuning.OPEN_BRANCH_SIGMAS;
import static org.gridvigil.internal.vigil.track.TrackingTuning.SAME_ONSET_FRAMES;
import static org.gridvigil.internal.vigil.track.TrackingTuning.STATUS_LAG_FRAMES;
import static org.gridvigil.internal.vigil.track.TrackingTuning.UNNAMED_WAIT_FRAMES;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.model.Neighbourhoods;
import org.gridvigil.internal.vigil.identify.Alternative;
import org.gridvigil.internal.vigil.identify.OwnReadings;
import org.gridvigil.internal.vigil.residual.FittedFrame;
import org.gridvigil.internal.vigil.residual.MeterSample;
import org.gridvigil.internal.vigil.residual.MeterTolerances;
import org.gridvigil.internal.vigil.screen.ScreenedFrame;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Site;

/**
 * Holds a new suspect back for as long as something ordinary may still explain it. SCADA devices are not scanned
 * at one instant, so while the grid moves some are behind the others. A status may come a few scans after the readings. And
 * a single reading may be a spike. All of these pass within a few frames, and an attack does not.
 */
final class AlarmConfirmation {
    /** What becomes of a suspect in this frame. */
    enum Verdict {
        WAIT,
        REPORT,
        DISMISS,
        /** It is a reactive injection that is true, at a bus whose shunt has changed. */
        SHUNT,
        /** Its reading went on as before, so it is the network beside it that has changed, in a way that was not found. */
        MODEL_ERROR
    }

    private final Setup setup;
    private final MeterTolerances tolerances;
    private final Neighbourhoods neighbourhoods;
    private final NetworkChanges switchings;
    private final SpikeFilter spikes;
    private final RecentReadings readings;
    private final NeighbourJumps jumps;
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
        jumps = new NeighbourJumps(setup, neighbourhoods, readings);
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
     * Returns what the meters' own readings did at an onset. That is evidence only on an operated grid, where the residuals
     * alone are too rough. Elsewhere the tests keep to residuals, which no change of load can affect.
     */
    OwnReadings ownReadings(long onset) {
        if (!scanned || !tolerances.isOperated()) {
            return OwnReadings.UNKNOWN;
        }
        double[] changes = IntStream.range(0, setup.meters().size())
                .mapToDouble(meter -> readings.changeSince(meter, onset - OwnReadings.FRAMES_BEFORE))
                .toArray();
        return new OwnReadings(jumps.loneJumps(onset), changes);
    }

    /** Judges a suspect that the user has not been told of. */
    Verdict judge(Suspect suspect, SuspectSet set, FittedFrame fit) {
        if (!scanned) {
            return Verdict.REPORT;
        }
        long frame = fit.number();
        long age = frame - suspect.start();
        boolean overdue = frame - Math.max(suspect.start(), set.opened()) >= MAX_HELD_BACK_FRAMES;
        if (age > 0
                && !set.isReported()
                && switchings.anyNear(
                        neighbourhoods.busesOf(suspect.meter()), Math.max(set.opened(), suspect.start()) + 1)) {
            return Verdict.DISMISS;
        }
        if (spikes.takes(suspect, fit) || mayBeOnOtherSection(suspect, fit)) {
            return Verdict.DISMISS;
        }
        BitSet suspected = new BitSet();
        set.suspects().forEach(other -> suspected.set(other.meter()));
        Verdict timing = overdue ? Verdict.REPORT : jumps.judgeTiming(suspect, suspected, fit);
        if (timing != Verdict.REPORT) {
            return timing;
        }

        if ((age == 0 && (spikes.areExpectedIn(frame) || jumps.deviceJumped(suspect.meter(), frame)))
                || (!overdue && spikes.mayBeUnderWay(suspect, fit))
                || (age < STATUS_LAG_FRAMES
                        && ((tolerances.isRough() && jumps.otherDeviceJumped(suspect, frame))
                                || mayHaveSwitched(suspect, fit)
                                || mayBeTapMove(suspect.meter())))) {
            return Verdict.WAIT;
        }
        if (tolerances.isRough() && isPartOfSwitching(suspect, set, suspected)) {
            return Verdict.MODEL_ERROR;
        }
        if (!isSteady(suspect, fit)) {
            return Verdict.REPORT;
        }
        if (isInjectionBesideJump(suspect) && (!tolerances.isOperated() || age >= STATUS_LAG_FRAMES)) {
            return Verdict.SHUNT;
        }
        return !tolerances.isOperated() ? Verdict.REPORT : overdue ? Verdict.MODEL_ERROR : Verdict.WAIT;
    }

    /** Returns the frames for which a meter is held back even if nothing else happens on the grid. */
    int leastWait(int meter) {
        return !scanned ? 0 : mayBeTapMove(meter) ? STATUS_LAG_FRAMES : spikes.areRoutine() ? 1 : 0;
    }

    /** A gross error that came with a real change nearby is more likely a switching that was not found, and so is its wake. */
    private boolean isPartOfSwitching(Suspect suspect, SuspectSet set, BitSet suspected) {
        BitSet near = neighbourhoods.around(IntStream.of(suspect.meter()));
        return set.suspects().stream()
                        .anyMatch(other -> set.isExcused(other)
                                && near.get(other.meter())
                                && Math.abs(other.start() - suspect.start()) <= SAME_ONSET_FRAMES)
                || jumps.cameWithSwitching(suspect, suspected);
    }

    /** Judges a set that names nobody, or finds all meters noisy. A lone such alarm is the remains of something routine. */
    Verdict judgeUnnamed(SuspectSet set, long frame) {
        long age = frame - set.opened();
        boolean gridMoved = scanned
                && IntStream.range(0, setup.meters().size())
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

    /** The readings seldom show on which part of a split bus its voltage meter is. */
    private boolean mayBeOnOtherSection(Suspect suspect, FittedFrame fit) {
        Meter meter = setup.meters().get(suspect.meter());
        double gap = meter.quantity() == Quantity.VOLTAGE
                ? fit.network().voltageGap(meter.site().bus())
                : 0;
        return gap > 0
                && suspect.error().kind() == MeterError.Kind.BIAS
                && Math.abs(suspect.error().mean()) < gap + meter.sigma();
    }

    /** Behind deadbands, a tap's move may at first show only in the reactive flow of its own transformer. */
    private boolean mayBeTapMove(int meter) {
        Site site = setup.meters().get(meter).site();
        return tolerances.isRough()
                && site.onBranch()
                && site.quantity() != Quantity.ACTIVE_POWER
                && setup.grid().isTransformer(site.branch());
    }

    /** Returns whether a suspect reads nothing on a branch that the model has closed, or is on one that it has open. */
    private boolean mayHaveSwitched(Suspect suspect, FittedFrame fit) {
        Meter meter = setup.meters().get(suspect.meter());
        int branch = meter.site().branch();
        return meter.site().onBranch()
                && mayLag(branch)
                && (!fit.network().isClosed(branch)
                        || IntStream.range(0, setup.meters().size())
                                .filter(other ->
                                        setup.meters().get(other).site().branch() == branch
                                                && !setup.meters()
                                                        .get(other)
                                                        .quantity()
                                                        .isSetting())
                                .noneMatch(other -> Math.abs(readings.of(other, fit.number()))
                                        > OPEN_BRANCH_SIGMAS
                                                * setup.meters().get(other).sigma()));
    }

    /** Returns whether a suspect's error came suddenly, while its own reading and those of its alternatives went on as before. */
    private boolean isSteady(Suspect suspect, FittedFrame fit) {
        int meter = suspect.meter();
        long before = suspect.start() - OwnReadings.FRAMES_BEFORE;
        Optional<MeterSample> then = before < fit.oldestFrame() ? Optional.empty() : fit.sample(before, meter);
        double growth =
                suspect.error().mean() - then.map(MeterSample::deviation).orElse(0.0);
        double sigmas = Math.abs(growth)
                / Math.sqrt(fit.sample(fit.number(), meter)
                        .map(MeterSample::variance)
                        .orElse(Double.NaN));
        return Stream.concat(Stream.of(new Alternative(meter, 1)), suspect.alternatives().stream())
                .allMatch(one -> OwnReadings.isSteady(
                        readings.changeSince(one.meter(), before), growth * one.sizeRatio(), sigmas));
    }

    /** If a reactive injection went on as before and the flows around it jumped, the shunt at its bus has changed. */
    private boolean isInjectionBesideJump(Suspect suspect) {
        int meter = suspect.meter();
        Site site = setup.meters().get(meter).site();
        BitSet others = neighbourhoods.around(IntStream.of(meter));
        others.clear(meter);
        boolean frozen = readings.changeSince(meter, suspect.start() - 1) == 0 && !tolerances.isRough();
        return !site.onBranch()
                && site.quantity() == Quantity.REACTIVE_POWER
                && !frozen
                && jumps.movement(meter, others, suspect.start(), (other, at) -> true)
                        > MIN_SHUNT_FLOW_SHARE * Math.abs(suspect.error().mean());
    }

    void archive(Archive archive) {
        archive.section("confirmation", 1, version -> {
            readings.archive(archive);
            spikes.archive(archive);
        });
    }
}
