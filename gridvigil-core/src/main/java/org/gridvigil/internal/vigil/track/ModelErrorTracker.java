package org.gridvigil.internal.vigil.track;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.LongUnaryOperator;
import org.gridvigil.detect.Archive;

/** The incident of a network that has changed in a way that no hypothesis found. It lasts while a meter is left out for that. */
final class ModelErrorTracker {
    private final LongUnaryOperator keys;
    private final BitSet meters = new BitSet();
    private long key;
    private long onset;

    /** {@code keys} gives the key for an incident with some onset. */
    ModelErrorTracker(LongUnaryOperator keys) {
        this.keys = keys;
    }

    void follow(AttackTracker attack) {
        List<Suspect> excused = attack.isOpen() ? attack.excused().toList() : List.of();
        if (excused.isEmpty()) {
            key = 0;
            meters.clear();
        } else if (key == 0) {
            onset = excused.get(0).start();
            key = keys.applyAsLong(onset);
        }
        excused.forEach(suspect -> meters.set(suspect.meter()));
    }

    boolean isQuiet() {
        return key == 0;
    }

    Optional<TrackedFindings.ModelError> finding() {
        return isQuiet()
                ? Optional.empty()
                : Optional.of(new TrackedFindings.ModelError(
                        key, onset, meters.stream().boxed().toList()));
    }

    void archive(Archive archive) {
        archive.section("model-error", 1, version -> {
            archive.keep(meters);
            key = archive.keep(key);
            onset = archive.keep(onset);
        });
    }
}
