package org.gridvigil.internal.vigil.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gridvigil.detect.Accusation;
import org.gridvigil.detect.Finding;
import org.gridvigil.detect.Notice;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Control;
import org.gridvigil.grid.Grid;
import org.gridvigil.internal.estimation.FrameReader;
import org.gridvigil.internal.vigil.detection.TestName;
import org.gridvigil.internal.vigil.recover.Recovery;
import org.gridvigil.internal.vigil.residual.UnexpectedLoads;
import org.gridvigil.internal.vigil.track.RoutineEvent;
import org.gridvigil.internal.vigil.track.SetupAdvice;
import org.gridvigil.internal.vigil.track.TrackedFindings;
import org.gridvigil.internal.vigil.track.Tracker;
import org.gridvigil.meter.Meter;

/** The report stage. It gives troubles their steps, names, units and words. Immutable. */
public final class Reporter {
    private static final String WIDESPREAD =
            "Many meters are noisier than stated, and only those that stand out from the rest are named.";
    private static final String UNNAMED = "The readings disagree with the grid model, but no one meter stands out.";
    private static final String NOT_CONVERGED =
            "The state estimate did not converge, so the last good state was kept and no meter was judged.";
    private static final String METERS_AGREE =
            "All meters agree: this is a grid event, a coordinated injection, or a meter that nothing checks.";

    private static final String STALE =
            "The values have stopped changing, and are left out until they move again. A replay of one scan looks the same.";
    private static final String ZEROS =
            "Every reading is exactly zero, so nothing is being watched. The feed has failed, or the grid is dead.";
    private static final String SPLIT = "Estimation goes on with the bus in two parts.";

    private final Setup stated;
    private final Notices notices;
    private final Accusations accusations;
    private final int framesPerStep;
    private final String mismatchNote;

    /** Takes the set-up as the user stated it, whose meters the findings name, and the same with its corrections. */
    public Reporter(Setup stated, Setup corrected) {
        this.stated = stated;
        notices = new Notices(stated);
        accusations = new Accusations(stated.meters(), corrected.meters());
        framesPerStep = corrected.samples() / FrameReader.rowsPerFrame(corrected);
        mismatchNote =
                "From the first steps, the readings do not fit the stated noise or grid model, so no meter is named. The mismatch is taken as the baseline, and changes from it are watched. Check the grid, units and sigmas, then run"
                        + " 'gridvigil calibrate HISTORY' on "
                        + (stated.baseline().isPresent() ? "a more recent" : "an")
                        + " attack-free recording.";
    }

    /** Returns a finding for each trouble. New incidents get their numbers in this order. */
    public List<Finding> findings(TrackedFindings tracked, Recovery recovery) {
        List<Finding> findings = new ArrayList<>();
        tracked.attack().ifPresent(attack -> findings.add(of(attack, recovery.busesUnobservedBy(attack.key()))));
        tracked.mismatch().ifPresent(mismatch -> findings.add(of(mismatch)));
        tracked.topologies().forEach(topology -> findings.add(of(topology)));
        tracked.splits().forEach(split -> findings.add(of(split)));
        tracked.controls().forEach(control -> findings.add(of(control)));
        tracked.modelError().ifPresent(error -> findings.add(of(error)));
        tracked.movement().ifPresent(movement -> findings.add(of(movement)));
        tracked.dataLosses().forEach(loss -> findings.add(of(loss)));
        tracked.stale().forEach(stale -> findings.add(of(stale)));
        return Collections.unmodifiableList(findings);
    }

    /** Returns a notice for each routine event of a step. */
    public List<Notice> notices(List<RoutineEvent> events, long step) {
        return events.isEmpty()
                ? List.of()
                : events.stream()
                        .map(event -> notices.of(event, step, stepOf(event.onset())))
                        .toList();
    }

    /** Adds a finding for each unexpected load. */
    public List<Finding> withLoads(List<Finding> findings, List<UnexpectedLoads.Load> loads) {
        return loads.isEmpty()
                ? findings
                : Stream.concat(
                                findings.stream(),
                                loads.stream()
                                        .map(load -> ZeroInjectionWords.appeared(
                                                load.key(), stepOf(load.onset()), load.buses())))
                        .toList();
    }

    /** Returns advice as a sentence for the user. */
    public String words(SetupAdvice advice) {
        return switch (advice.kind()) {
            case MODEL_MISMATCH -> mismatchNote;
            case LOW_NOISE ->
                String.format(
                        Locale.ROOT,
                        "the meters' noise is only about %.2g of what is stated, so small attacks will go unseen. Lower the sigmas, or let"
                                + " 'gridvigil calibrate HISTORY' learn them from an attack-free recording.",
                        advice.noiseRatio());
        };
    }

    private Finding of(TrackedFindings.Attack attack, List<String> unobservedBuses) {
        Finding.Builder finding = Finding.builder(attack.key(), Finding.Kind.ATTACK, stepOf(attack.onset()))
                .tests(attack.tests())
                .meters(accusations.of(attack.errors()))
                .buses(unobservedBuses)
                .note(attack.widespread() ? WIDESPREAD : attack.errors().isEmpty() ? UNNAMED : "");
        return (attack.errors().isEmpty() ? finding : finding.cause(Finding.Cause.METER)).build();
    }

    private Finding of(TrackedFindings.Mismatch mismatch) {
        return Finding.builder(mismatch.key(), Finding.Kind.ATTACK, 1)
                .tests(mismatch.tests())
                .note(mismatchNote
                        + (mismatch.furthest().isEmpty()
                                ? ""
                                : mismatch.furthest().stream()
                                        .map(meter -> stated.meters().get(meter).id())
                                        .collect(Collectors.joining(", ", " It is largest at ", "."))))
                .build();
    }

    private Finding of(TrackedFindings.Split split) {
        Grid grid = stated.grid();
        return Finding.builder(split.key(), Finding.Kind.TOPOLOGY, stepOf(split.onset()))
                .cause(Finding.Cause.SPLIT)
                .tests(split.tests())
                .buses(List.of(grid.buses().get(split.bus()).id()))
                .branches(split.branches().stream().map(grid::branchName).toList())
                .note(SPLIT)
                .build();
    }

    private Finding of(TrackedFindings.ControlTrouble trouble) {
        boolean lying = trouble.kind() == TrackedFindings.ControlTrouble.Kind.FALSE_POSITION;
        Finding.Builder finding = Finding.builder(
                        trouble.key(), lying ? Finding.Kind.ATTACK : Finding.Kind.TOPOLOGY, stepOf(trouble.onset()))
                .tests(List.of("control-position"))
                .note(
                        switch (trouble.kind()) {
                            case OFF_STEP ->
                                "It has moved to a position between its steps. Estimation goes on with that position.";
                            case OUT_OF_RANGE ->
                                "It is beyond the range that the grid file gives it, or that is usual. Estimation goes on with that position.";
                            case TOO_OFTEN -> "It moves back and forth more often than in routine operation.";
                            case FALSE_POSITION -> "Estimation goes on with the position that the other readings show.";
                        });
        List<String> place = List.of(trouble.control().place(stated.grid()));
        if (lying) {
            finding.cause(Finding.Cause.METER)
                    .meters(List.of(Accusation.ofPerUnit(stated.meters().get(trouble.meter()), trouble.bias(), 0, 0)));
        } else if (trouble.control().kind() == Control.Kind.SHUNT) {
            finding.cause(Finding.Cause.SHUNT).buses(place);
        } else {
            finding.cause(Finding.Cause.TAP).branches(place);
        }
        return finding.build();
    }

    private Finding of(TrackedFindings.ModelError error) {
        List<Meter> meters = error.meters().stream().map(stated.meters()::get).toList();
        return Finding.builder(error.key(), Finding.Kind.TOPOLOGY, stepOf(error.onset()))
                .cause(Finding.Cause.PARAMETER)
                .tests(List.of(TestName.METER_BIAS.label()))
                .buses(meters.stream()
                        .map(meter ->
                                stated.grid().buses().get(meter.site().bus()).id())
                        .distinct()
                        .toList())
                .note(
                        meters.stream()
                                .map(Meter::id)
                                .collect(
                                        Collectors.joining(
                                                ", ",
                                                "The readings around ",
                                                " changed at once, and no switching or tap explains it. That meter is left out. It may also be holding an old value.")))
                .build();
    }

    private Finding of(TrackedFindings.Stale stale) {
        return Finding.builder(stale.key(), Finding.Kind.DATA_LOSS, stepOf(stale.onset()))
                .cause(Finding.Cause.STALE)
                .tests(List.of(stale.devices().isEmpty() ? "all-zero" : "stale-device"))
                .devices(stale.devices())
                .meters(stale.meters().stream()
                        .map(meter -> Accusation.builder(stated.meters().get(meter), Accusation.Type.FROZEN)
                                .build())
                        .toList())
                .note(stale.devices().isEmpty() ? ZEROS : STALE)
                .build();
    }

    private Finding of(TrackedFindings.Topology topology) {
        return Finding.builder(topology.key(), Finding.Kind.TOPOLOGY, stepOf(topology.onset()))
                .cause(Finding.Cause.BRANCH)
                .tests(topology.tests())
                .branches(topology.branches())
                .note(topology.note())
                .build();
    }

    private Finding of(TrackedFindings.StateMovement movement) {
        return Finding.builder(movement.key(), Finding.Kind.MOVEMENT, stepOf(movement.onset()))
                .tests(movement.tests())
                .buses(movement.buses())
                .note(movement.tests().contains(Tracker.NO_CONVERGENCE) ? NOT_CONVERGED : METERS_AGREE)
                .build();
    }

    private Finding of(TrackedFindings.DataLoss loss) {
        return Finding.builder(loss.key(), Finding.Kind.DATA_LOSS, loss.sinceStep())
                .cause(Finding.Cause.SILENT)
                .tests(List.of(TestName.SILENCE.label()))
                .meters(loss.meters().stream().map(accusations::ofSilent).toList())
                .buses(loss.buses())
                .build();
    }

    private long stepOf(long frame) {
        return (frame - 1) / framesPerStep + 1;
    }
}
