package org.gridvigil.internal.vigil.track;

import static org.gridvigil.internal.vigil.track.TrackingTuning.MAX_WHOLE_SQUARES;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MIN_WHOLE_FRAMES;
import static org.gridvigil.internal.vigil.track.TrackingTuning.STATUS_LAG_FRAMES;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.detect.Archive;
import org.gridvigil.grid.Grid;
import org.gridvigil.internal.model.BusSection;
import org.gridvigil.internal.vigil.identify.Hypothesis;
import org.gridvigil.internal.vigil.residual.Feedback;
import org.gridvigil.internal.vigil.residual.FittedFrame;

/** The buses that are split in two. A split ends when the two parts have had one voltage for a few frames. */
final class SplitTracker {
    private final Feedback feedback;
    private final NetworkChanges changes;
    private final Grid grid;
    private final IntPredicate mayLag;
    private final LongUnaryOperator keys;
    private final List<Split> splits = new ArrayList<>();

    private static final class Split {
        private final List<Integer> branches = new ArrayList<>();
        private final List<String> tests = new ArrayList<>();
        private int bus;

        /** The incident's key, or 0 while a lagging status may yet show that a branch has opened instead. */
        private long key;

        private long onset;
        private long foundAt;
        private int wholeFrames;
    }

    /** {@code keys} gives the key for an incident with some onset, and {@code mayLag} the branches whose status is scanned. */
    SplitTracker(Grid grid, LongUnaryOperator keys, IntPredicate mayLag, Feedback feedback, NetworkChanges changes) {
        this.grid = grid;
        this.keys = keys;
        this.mayLag = mayLag;
        this.feedback = feedback;
        this.changes = changes;
    }

    /** {@code incident} is the key of the incident that the split turns out to explain, if there is one. */
    void adopt(BusSection section, OptionalLong incident, long onset, List<String> tests, long frame) {
        Split split = new Split();
        split.bus = section.bus();
        split.branches.addAll(section.branches());
        split.tests.addAll(tests);
        split.key = incident.orElseGet(
                () -> grid.branchesAt(section.bus()).stream().anyMatch(mayLag::test) ? 0 : keys.applyAsLong(onset));
        split.foundAt = frame;
        split.onset = onset;
        splits.add(split);
        feedback.split(section);
        changes.note(IntStream.of(section.bus()), frame);
    }

    /** Drops the splits that have not been reported, at the ends of branches whose statuses have just changed. */
    void beginFrame(BitSet switchedByStatus) {
        for (int index = splits.size() - 1; index >= 0; index--) {
            if (splits.get(index).key == 0
                    && grid.branchesAt(splits.get(index).bus).stream().anyMatch(switchedByStatus::get)) {
                feedback.join(splits.remove(index).bus);
            }
        }
    }

    void follow(FittedFrame fit) {
        if (splits.isEmpty()) {
            return;
        }
        for (Split split : List.copyOf(splits)) {
            boolean whole = fit.network().squaresOfClosing(split.bus) < MAX_WHOLE_SQUARES;
            split.wholeFrames = whole ? split.wholeFrames + 1 : 0;
            if (whole) {
                changes.note(IntStream.of(split.bus), fit.number());
            }
            if (split.wholeFrames >= MIN_WHOLE_FRAMES) {
                feedback.join(split.bus);
                splits.remove(split);
            } else if (split.key == 0 && !whole && fit.number() - split.foundAt >= STATUS_LAG_FRAMES) {
                split.key = keys.applyAsLong(split.onset);
            }
        }
    }

    /** Returns whether two of the branches that seem open meet at a bus. Split off together, they may carry little too. */
    boolean looksLike(Hypothesis.SwitchedBranches found) {
        List<Integer> ends = found.switches().stream()
                .filter(change -> !change.closed())
                .map(change -> grid.branches().get(change.branch()))
                .flatMap(branch -> Stream.of(branch.from(), branch.to()))
                .toList();
        return Set.copyOf(ends).size() < ends.size();
    }

    /** Returns whether one of these buses is split. Its flows then scatter more, because a second voltage is fitted. */
    boolean anyAt(IntStream buses) {
        return buses.anyMatch(bus -> splits.stream().anyMatch(split -> split.bus == bus));
    }

    boolean isQuiet() {
        return splits.isEmpty() || splits.stream().allMatch(split -> split.key == 0);
    }

    List<TrackedFindings.Split> findings() {
        return splits.stream()
                .filter(split -> split.key != 0)
                .map(split -> new TrackedFindings.Split(
                        split.key, split.onset, List.copyOf(split.tests), split.bus, List.copyOf(split.branches)))
                .toList();
    }

    void archive(Archive archive) {
        archive.section(
                "splits",
                1,
                version -> archive.keepAll(splits, Split::new, split -> {
                    archive.keepAll(split.branches, () -> 0, branch -> archive.keep((int) branch));
                    archive.keepAll(split.tests, () -> "", archive::keep);
                    split.bus = archive.keep(split.bus);
                    split.key = archive.keep(split.key);
                    split.onset = archive.keep(split.onset);
                    split.foundAt = archive.keep(split.foundAt);
                    split.wholeFrames = archive.keep(split.wholeFrames);
                    return split;
                }));
    }
}
