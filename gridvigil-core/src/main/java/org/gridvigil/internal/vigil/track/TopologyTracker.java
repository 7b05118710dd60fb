package org.gridvigil.internal.vigil.track;

import static org.gridvigil.internal.vigil.track.TrackingTuning.STATUS_DOUBT_FRAMES;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.LongUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gridvigil.detect.Archive;
import org.gridvigil.grid.Grid;
import org.gridvigil.internal.vigil.identify.Hypothesis;

/** The branches that the readings show in another position than the grid file or their status does. */
final class TopologyTracker {
    private final Grid grid;
    private final LongUnaryOperator keys;
    private final List<TopologyError> errors = new ArrayList<>();

    /** The branches whose status has changed lately. A status is believed until the readings say otherwise. */
    private final BitSet recentlySwitched = new BitSet();

    private long lastStatusFrame;
    private boolean switchedInThisFrame;

    /** Branches that were found together. The names and the note stay as they were then, until the last branch is back. */
    private static final class TopologyError {
        private final BitSet branches = new BitSet();
        private final List<String> names = new ArrayList<>();
        private final List<String> tests = new ArrayList<>();
        private long key;
        private long onset;
        private String note = "";
    }

    /** {@code keys} gives the key for an incident with some onset. */
    TopologyTracker(Grid grid, LongUnaryOperator keys) {
        this.grid = grid;
        this.keys = keys;
    }

    /** A new status replaces whatever was found for its branch before. */
    void beginFrame(long frame, BitSet switchedByStatus) {
        if (frame - lastStatusFrame > STATUS_DOUBT_FRAMES) {
            recentlySwitched.clear();
        }
        switchedInThisFrame = !switchedByStatus.isEmpty();
        if (switchedInThisFrame) {
            recentlySwitched.or(switchedByStatus);
            lastStatusFrame = frame;
            withdraw(switchedByStatus);
        }
    }

    private void withdraw(BitSet branches) {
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
        withdraw(returned);
        if (closed.isEmpty()) {
            return;
        }
        TopologyError error = new TopologyError();
        closed.keySet().forEach(error.branches::set);
        error.key = incident.orElseGet(() -> keys.applyAsLong(onset));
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

    boolean isQuiet() {
        return errors.isEmpty();
    }

    List<TrackedFindings.Topology> findings() {
        return errors.stream()
                .map(error -> new TrackedFindings.Topology(
                        error.key, error.onset, List.copyOf(error.tests), List.copyOf(error.names), error.note))
                .toList();
    }

    void archive(Archive archive) {
        archive.section("topology", 1, version -> {
            archive.keep(recentlySwitched);
            lastStatusFrame = archive.keep(lastStatusFrame);
            archive.keepAll(errors, TopologyError::new, error -> {
                archive.keep(error.branches);
                archive.keepAll(error.names, () -> "", archive::keep);
                archive.keepAll(error.tests, () -> "", archive::keep);
                error.key = archive.keep(error.key);
                error.onset = archive.keep(error.onset);
                error.note = archive.keep(error.note);
                return error;
            });
        });
    }
}
