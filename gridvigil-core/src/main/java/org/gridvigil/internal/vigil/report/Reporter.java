package org.gridvigil.internal.vigil.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.gridvigil.detect.Finding;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.estimation.FrameReader;
import org.gridvigil.internal.vigil.detection.TestName;
import org.gridvigil.internal.vigil.recover.Recovery;
import org.gridvigil.internal.vigil.track.SetupAdvice;
import org.gridvigil.internal.vigil.track.TrackedFindings;
import org.gridvigil.internal.vigil.track.Tracker;

/** The report stage. It gives troubles their steps, names, units and words. Immutable. */
public final class Reporter {
    private static final String WIDESPREAD =
            "Many meters are noisier than stated, and only those that stand out from the rest are named.";
    private static final String UNNAMED = "The readings disagree with the grid model, but no one meter stands out.";
    private static final String NOT_CONVERGED =
            "The state estimate did not converge, so the last good state was kept and no meter was judged.";
    private static final String METERS_AGREE =
            "All meters agree: this is a grid event, a coordinated injection, or a meter that nothing checks.";

    private final Accusations accusations;
    private final int framesPerStep;
    private final String mismatchNote;

    /** Takes the set-up as the user stated it, whose meters the findings name, and the same with its corrections. */
    public Reporter(Setup stated, Setup corrected) {
        accusations = new Accusations(stated.meters(), corrected.meters());
        framesPerStep = corrected.samples() / FrameReader.rowsPerFrame(corrected);
        mismatchNote =
                "From the first steps, the readings do not fit the stated noise or grid model, so no meter is named. Check the grid, units and sigmas, then run"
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
        tracked.movement().ifPresent(movement -> findings.add(of(movement)));
        tracked.dataLosses().forEach(loss -> findings.add(of(loss)));
        return Collections.unmodifiableList(findings);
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
        return Finding.builder(attack.key(), Finding.Kind.ATTACK, stepOf(attack.onset()))
                .tests(attack.tests())
                .meters(accusations.of(attack.errors()))
                .buses(unobservedBuses)
                .note(attack.widespread() ? WIDESPREAD : attack.errors().isEmpty() ? UNNAMED : "")
                .build();
    }

    private Finding of(TrackedFindings.Mismatch mismatch) {
        return Finding.builder(mismatch.key(), Finding.Kind.ATTACK, 1)
                .tests(mismatch.tests())
                .note(mismatchNote)
                .build();
    }

    private Finding of(TrackedFindings.Topology topology) {
        return Finding.builder(topology.key(), Finding.Kind.TOPOLOGY, stepOf(topology.onset()))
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
                .tests(List.of(TestName.SILENCE.label()))
                .meters(loss.meters().stream().map(accusations::ofSilent).toList())
                .buses(loss.buses())
                .build();
    }

    private long stepOf(long frame) {
        return (frame - 1) / framesPerStep + 1;
    }
}
