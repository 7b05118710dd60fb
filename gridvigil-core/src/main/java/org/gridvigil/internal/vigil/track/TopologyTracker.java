package org.gridvigil.internal.vigil.track;

import static org.gridvigil.internal.vigil.track.TrackingTuning.STATUS_DOUBT_FRAMES;
import static org.gridvigil.internal.vigil.track.TrackingTuning.STATUS_LAG_FRAMES;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.LongUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Notice;
import org.gridvigil.grid.Grid;
import org.gridvigil.internal.vigil.identify.Hypothesis;

/** The branches that the readings show in another position than the grid file or their status does. */
final class TopologyTracker {
    private final Grid grid;
    private final LongUnaryOperator keys;
    private final IntPredicate mayLag;
    private final NetworkChanges changes;
    private final Consumer<RoutineEvent> notices;
    private final List<TopologyError> errors = new ArrayList<>();

    /** The branches whose status has changed lately. A status is believed until the readings say otherwise. */
    private final BitSet recentlySwitched = new BitSet();

    private long frame;
    private long lastStatusFrame;
    private boolean switchedInThisFrame;

    /** Branches that were found together. The names and the note stay as they were then, until the last branch is back. */
    private static final class TopologyError {
        private final BitSet branches = new BitSet();
        private final List<String> names = new ArrayList<>();
        private final List<String> tests = new ArrayList<>();

        /** Those of the branches that are really closed. */
        private final BitSet closed = new BitSet();

        /** The incident's key, or 0 while the statuses may only be lagging. */
        private long key;

        private long onset;
        private long foundAt;
        private String note = "";
    }

    /** {@code keys} gives the key for an incident with some onset, and {@code mayLag} the branches whose status is scanned. */
    TopologyTracker(
            Grid grid,
            LongUnaryOperator keys,
            IntPredicate mayLag,
            NetworkChanges changes,
            Consumer<RoutineEvent> notices) {
        this.mayLag = mayLag;
        this.changes = changes;
        this.notices = notices;
        this.grid = grid;
        this.keys = keys;
    }

    /** A new status replaces whatever was found for its branch before. */
    void beginFrame(long number, BitSet switchedByStatus) {
        frame = number;
        if (frame - lastStatusFrame > STATUS_DOUBT_FRAMES) {
            recentlySwitched.clear();
        }
        switchedInThisFrame = !switchedByStatus.isEmpty();
        if (switchedInThisFrame) {
            recentlySwitched.or(switchedByStatus);
            lastStatusFrame = frame;
            withdraw(switchedByStatus, true);
        }
    }

    /** {@code byStatus} says that the status has followed the readings, and not the readings the status. */
    private void withdraw(BitSet branches, boolean byStatus) {
        branches.stream().forEach(branch -> changes.noteBranch(branch, frame));
        errors.stream()
                .filter(error -> error.key == 0)
                .forEach(error -> branches.stream().filter(error.branches::get).forEach(branch -> {
                    double status = error.closed.get(branch) == byStatus ? 1 : 0;
                    if (byStatus || recentlySwitched.get(branch)) {
                        notices.accept(
                                new RoutineEvent(Notice.Cause.STATUS, error.onset, branch, 1 - status, status, -1));
                    }
                }));
        errors.forEach(error -> error.branches.andNot(branches));
        errors.removeIf(error -> error.branches.isEmpty());
    }

    /** Notes that the fit has moved to another state with the same branches. That is no movement of the grid either. */
    void noteCorrection() {
        switchedInThisFrame = true;
    }

    boolean switchedInThisFrame() {
        return switchedInThisFrame;
    }

    /** Returns the branches that are likelier than others to be in the wrong position, in ascending order. */
    List<Integer> doubtedBranches() {
        BitSet doubted = (BitSet) recentlySwitched.clone();
        errors.forEach(error -> doubted.or(error.branches));
        return doubted.stream().boxed().toList();
    }

    /**
     * Takes branches that the model is switching. One that goes back to its stated position ends its error, and the
     * others start one.
     *
     * @param incident the key of the incident that these branches turn out to explain, if there is one
     */
    void adopt(Hypothesis.SwitchedBranches found, long onset, List<String> tests, OptionalLong incident) {
        switchedInThisFrame = true;
        BitSet returned = new BitSet();
        Map<Integer, Boolean> closed = new TreeMap<>();
        for (Hypothesis.Switch change : found.switches()) {
            if (errors.stream().anyMatch(open -> open.branches.get(change.branch()))) {
                returned.set(change.branch());
            } else {
                closed.put(change.branch(), change.closed());
            }
        }
        withdraw(returned, false);
        if (closed.isEmpty()) {
            return;
        }
        TopologyError error = new TopologyError();
        closed.keySet().forEach(error.branches::set);
        closed.forEach((branch, isClosed) -> {
            error.closed.set(branch, isClosed);
            changes.noteBranch(branch, frame);
        });
        error.key =
                incident.orElseGet(() -> closed.keySet().stream().allMatch(mayLag::test) ? 0 : keys.applyAsLong(onset));
        error.foundAt = frame;
        error.onset = onset;
        error.tests.addAll(tests);
        Stream.concat(closed.keySet().stream(), found.alternatives().stream())
                .sorted()
                .forEach(branch -> error.names.add(grid.branchName(branch)));
        error.note = (found.alternatives().isEmpty() ? "" : "The readings cannot tell which of these branches it is. ")
                + closed.entrySet().stream()
                        .map(branch -> grid.branchName(branch.getKey()) + (branch.getValue() ? " closed" : " open"))
                        .collect(Collectors.joining(
                                " and ",
                                "Estimation goes on with ",
                                ", against the grid file or the reported status."));
        errors.add(error);
    }

    /** Reports the branches whose statuses have had time enough to follow. */
    void endFrame() {
        for (int index = 0; index < errors.size(); index++) {
            TopologyError error = errors.get(index);
            error.key = error.key == 0 && frame - error.foundAt >= STATUS_LAG_FRAMES
                    ? keys.applyAsLong(error.onset)
                    : error.key;
        }
    }

    boolean isQuiet() {
        return errors.isEmpty() || errors.stream().allMatch(error -> error.key == 0);
    }

    List<TrackedFindings.Topology> findings() {
        return errors.stream()
                .filter(error -> error.key != 0)
                .map(error -> new TrackedFindings.Topology(
                        error.key, error.onset, List.copyOf(error.tests), List.copyOf(error.names), error.note))
                .toList();
    }

    void archive(Archive archive) {
        archive.section("topology", 2, version -> {
            archive.keep(recentlySwitched);
            lastStatusFrame = archive.keep(lastStatusFrame);
            archive.keepAll(errors, TopologyError::new, error -> {
                archive.keep(error.branches);
                archive.keepAll(error.names, () -> "", archive::keep);
                archive.keepAll(error.tests, () -> "", archive::keep);
                error.key = archive.keep(error.key);
                error.onset = archive.keep(error.onset);
                error.note = archive.keep(error.note);
                if (version >= 2) {
                    archive.keep(error.closed);
                    error.foundAt = archive.keep(error.foundAt);
                }
                return error;
            });
        });
    }
}
