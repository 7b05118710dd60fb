package org.gridvigil.internal.estimation;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gridvigil.detect.Archive;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.internal.sparse.GainMatrix;
import org.jspecify.annotations.Nullable;

/**
 * The states that an AC fit holds fixed, because the meters do not determine them. A held angle keeps its difference
 * from the angle of the nearest observed bus. If it kept its value, it would fall behind when a change of load moves
 * all other angles. Not thread-safe.
 */
final class HeldStates {
    private final MeasurementModel model;
    private final Layout layout;

    /** Each held angle's bus, then the bus that it follows. */
    private final List<int[]> followers = new ArrayList<>();

    private @Nullable StructuralModel structuralModel;
    private @Nullable GainMatrix gain;
    private boolean any;

    HeldStates(MeasurementModel model) {
        this.model = model;
        layout = model.layout();
    }

    /** Chooses the held states for the meters and branches that a gain matrix was factored with. */
    void choose(GainMatrix free) {
        any = false;
        followers.clear();
        if (free.largestStateVariance(layout::isPinned) >= StructuralModel.MAX_OBSERVED_VARIANCE) {
            structuralModel = structuralModel == null ? new StructuralModel(layout) : structuralModel;
            BitSet states = structuralModel.factorFor(model, free).freeStates(free);
            any = !states.isEmpty();
            gain().held().clear();
            gain().held().or(states);
            gain().discard();
            int[] nearest = nearestObserved(free);
            states.stream()
                    .filter(state -> state < layout.buses() && nearest[state] >= 0)
                    .forEach(bus -> followers.add(new int[] {bus, nearest[bus]}));
        }
    }

    private int[] nearestObserved(GainMatrix free) {
        int[] nearest = IntStream.range(0, layout.buses())
                .map(bus -> layout.isPinned(bus) || free.stateVariance(bus) < StructuralModel.MAX_OBSERVED_VARIANCE
                        ? bus
                        : -1)
                .toArray();
        Deque<Integer> waiting = Arrays.stream(nearest)
                .filter(bus -> bus >= 0)
                .boxed()
                .collect(Collectors.toCollection(ArrayDeque::new));
        while (!waiting.isEmpty()) {
            int bus = waiting.remove();
            for (int branch : layout.grid().branchesAt(bus)) {
                int far = layout.grid().branches().get(branch).other(bus);
                if (nearest[far] < 0) {
                    nearest[far] = nearest[bus];
                    waiting.add(far);
                }
            }
        }
        return nearest;
    }

    boolean any() {
        return any;
    }

    /** Returns the gain matrix whose steps do not move the held states. */
    GainMatrix gain() {
        gain = gain == null ? layout.newGain() : gain;
        return gain;
    }

    /** Moves each held angle as far as its observed bus has moved, and returns the largest move. */
    double follow(double[] before, double[] state) {
        double largest = 0;
        for (int[] pair : followers) {
            double move = state[pair[1]] - before[pair[1]];
            state[pair[0]] += move;
            largest = Math.max(largest, Math.abs(move));
        }
        return largest;
    }

    void archive(Archive archive) {
        any = archive.keep(any);
        archive.keepAll(followers, () -> new int[2], pair -> {
            archive.keep(pair);
            return pair;
        });
        if (any) {
            gain().archive(archive);
        }
    }
}
