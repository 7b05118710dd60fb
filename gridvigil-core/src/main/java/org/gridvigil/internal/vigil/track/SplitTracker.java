package org.gridvigil.internal.vigil.track;

import static org.gridvigil.internal.vigil.track.TrackingTuning.MAX_WHOLE_SQUARES;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MIN_WHOLE_FRAMES;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.gridvigil.detect.Archive;
import org.gridvigil.internal.model.BusSection;
import org.gridvigil.internal.vigil.residual.Feedback;
import org.gridvigil.internal.vigil.residual.FittedFrame;

/** The buses that are split in two. A split ends when the two parts have had one voltage for a few frames. */
final class SplitTracker {
    private final Feedback feedback;
    private final NetworkChanges changes;
    private final List<Split> splits = new ArrayList<>();

    private static final class Split {
        private final List<Integer> branches = new ArrayList<>();
        private final List<String> tests = new ArrayList<>();
        private int bus;
        private long key;
        private long onset;
        private int wholeFrames;
    }

    SplitTracker(Feedback feedback, NetworkChanges changes) {
        this.feedback = feedback;
        this.changes = changes;
    }

    void adopt(BusSection section, long key, long onset, List<String> tests, long frame) {
        Split split = new Split();
        split.bus = section.bus();
        split.branches.addAll(section.branches());
        split.tests.addAll(tests);
        split.key = key;
        split.onset = onset;
        splits.add(split);
        feedback.split(section);
        changes.note(IntStream.of(section.bus()), frame);
    }

    void follow(FittedFrame fit) {
        for (Split split : List.copyOf(splits)) {
            boolean whole = fit.network().squaresOfClosing(split.bus) < MAX_WHOLE_SQUARES;
            split.wholeFrames = whole ? split.wholeFrames + 1 : 0;
            if (whole) {
                changes.note(IntStream.of(split.bus), fit.number());
            }
            if (split.wholeFrames >= MIN_WHOLE_FRAMES) {
                feedback.join(split.bus);
                splits.remove(split);
            }
        }
    }

    boolean isQuiet() {
        return splits.isEmpty();
    }

    List<TrackedFindings.Split> findings() {
        return splits.stream()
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
                    split.wholeFrames = archive.keep(split.wholeFrames);
                    return split;
                }));
    }
}
