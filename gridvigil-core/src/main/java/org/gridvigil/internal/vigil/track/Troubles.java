package org.gridvigil.internal.vigil.track;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.model.Neighbourhoods;
import org.gridvigil.internal.vigil.residual.Feedback;
import org.gridvigil.internal.vigil.residual.MeterTolerances;

/** The trackers of all kinds of trouble, wired to each other. */
final class Troubles {
    final IncidentKeys keys = new IncidentKeys();
    final MovementTracker movement = new MovementTracker(keys);

    /** The routine things that this interval has shown. */
    final List<RoutineEvent> notices = new ArrayList<>();

    /** Where branches have switched and buses have split, and where controls have moved. */
    final NetworkChanges switchings;

    final NetworkChanges moves;
    final AlarmConfirmation confirmation;
    final AttackTracker attack;
    final TopologyTracker topology;
    final SplitTracker splits;
    final ControlTracker controls;
    final ModelMismatchDetector mismatch;
    final ModelErrorTracker modelErrors = new ModelErrorTracker(movement::keyFor);
    final DataLossTracker dataLoss;
    final StaleTracker stale;
    final Neighbourhoods neighbourhoods;
    final Feedback feedback;
    final MeterTolerances tolerances;

    Troubles(
            Setup setup,
            MeterTolerances tolerances,
            Function<IntPredicate, List<String>> unobservedBuses,
            Feedback feedback) {
        this.feedback = feedback;
        this.tolerances = tolerances;
        neighbourhoods = new Neighbourhoods(setup);
        switchings = new NetworkChanges(setup.grid(), "switchings");
        moves = new NetworkChanges(setup.grid(), "control-moves");
        confirmation = new AlarmConfirmation(setup, tolerances, switchings, notices::add);
        attack = new AttackTracker(tolerances, movement::keyFor);
        topology = new TopologyTracker(setup.grid(), movement::keyFor, confirmation::mayLag, switchings, notices::add);
        splits = new SplitTracker(setup.grid(), movement::keyFor, confirmation::mayLag, feedback, switchings);
        controls = new ControlTracker(setup, feedback, moves, notices::add);
        mismatch = new ModelMismatchDetector(setup, tolerances, feedback);
        dataLoss = new DataLossTracker(keys, unobservedBuses);
        stale = new StaleTracker(setup, feedback);
    }

    boolean isQuiet() {
        return !attack.isReported()
                && !mismatch.isOpen()
                && !movement.isOpen()
                && topology.isQuiet()
                && dataLoss.isQuiet()
                && splits.isQuiet()
                && controls.isQuiet()
                && stale.isQuiet()
                && modelErrors.isQuiet();
    }

    TrackedFindings findings() {
        return new TrackedFindings(
                attack.finding(),
                mismatch.finding(),
                topology.findings(),
                movement.finding(),
                dataLoss.findings(),
                splits.findings(),
                controls.findings(),
                stale.findings(),
                modelErrors.finding());
    }

    void archive(Archive archive) {
        keys.archive(archive);
        confirmation.archive(archive);
        attack.archive(archive);
        movement.archive(archive);
        topology.archive(archive);
        mismatch.archive(archive);
        dataLoss.archive(archive);
        splits.archive(archive);
        controls.archive(archive);
        stale.archive(archive);
        modelErrors.archive(archive);
        switchings.archive(archive);
        moves.archive(archive);
    }
}
