package org.gridvigil.internal.vigil;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.LongSupplier;
import java.util.function.LongUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Finding;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.estimation.Frame;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.meter.Quantity;
import org.jspecify.annotations.Nullable;

/** Keeps the model's branches as the readings say that they are, and reports where that is not as stated. */
final class TopologyWatch {
    /** A search pools at most this many frames, and is repeated for this many after an alarm. */
    static final int FRAMES = 4;

    private static final int KEPT_STATES = 8;

    private final Setup setup;
    private final MeasurementModel model;
    private final double[][] states;
    private final List<Claim> claims = new ArrayList<>();
    private final BitSet lastSwitched = new BitSet();
    private long lastSwitchFrame;
    private @Nullable BranchSearch search;

    /** Branches that the model has otherwise than the grid file or their status says. */
    private static final class Claim {
        private final BitSet branches = new BitSet();
        private final List<String> names = new ArrayList<>();
        private final List<String> tests = new ArrayList<>();
        private long key;
        private long onset;
        private String note = "";
    }

    TopologyWatch(Setup setup, MeasurementModel model) {
        this.setup = setup;
        this.model = model;
        states = new double[KEPT_STATES][model.layout().states()];
    }

    /** A status that changes is believed, until the readings say otherwise. */
    void followStatuses(BitSet switched, long frame) {
        if (frame - lastSwitchFrame > KEPT_STATES) {
            lastSwitched.clear();
        }
        if (!switched.isEmpty()) {
            lastSwitched.or(switched);
            lastSwitchFrame = frame;
            withdraw(switched);
        }
    }

    private void withdraw(BitSet branches) {
        claims.forEach(claim -> claim.branches.andNot(branches));
        claims.removeIf(claim -> claim.branches.isEmpty());
    }

    /** A state that an unexplained alarm may have bent is not kept: the one before stands in for it. */
    void keepState(long frame, double[] state, boolean doubtful) {
        System.arraycopy(
                doubtful && frame > 1 ? states[(int) ((frame - 1) % KEPT_STATES)] : state,
                0,
                states[(int) (frame % KEPT_STATES)],
                0,
                state.length);
    }

    /**
     * Searches for branches that explain the frames since an onset.
     *
     * @param deviations the newest frame's readings less those of the estimator's state
     * @param weights those of one frame
     */
    Optional<Switching> search(
            long onset, Frame frame, double[] deviations, double[] weights, History history, double[] start) {
        long newest = history.newest();
        Set<Integer> doubted = Stream.concat(
                        lastSwitched.stream().boxed(),
                        claims.stream().flatMap(claim -> claim.branches.stream().boxed()))
                .collect(Collectors.toCollection(TreeSet::new));
        double[] before = onset > 1 && newest - onset < KEPT_STATES ? states[(int) ((onset - 1) % KEPT_STATES)] : null;
        search = search == null ? new BranchSearch(setup, model) : search;
        Optional<Switching> found =
                search.explain(new BranchSearch.Question(frame.means(), deviations, weights, start, before, doubted));
        long first = Math.max(Math.max(onset, history.oldest()), newest - FRAMES + 1);
        // A weak current is measured along its own reading, so its deviations in different frames do not add up.
        if (found.isPresent()
                || first >= newest
                || setup.meters().stream().anyMatch(meter -> meter.quantity() == Quantity.CURRENT_ANGLE)) {
            return found;
        }
        // The mean deviation, laid on the present state, stands for all the frames at once.
        double count = newest - first + 1.0;
        double[] mean = new double[weights.length];
        for (long earlier = first; earlier <= newest; earlier++) {
            double[] own = earlier == newest ? deviations : history.deviations(earlier);
            Arrays.setAll(mean, meter -> mean[meter] + own[meter] / count);
        }
        double[] readings = IntStream.range(0, mean.length)
                .mapToDouble(meter -> frame.means()[meter] - deviations[meter] + mean[meter])
                .toArray();
        return search.explain(new BranchSearch.Question(
                readings,
                mean,
                Arrays.stream(weights).map(weight -> count * weight).toArray(),
                start,
                before,
                doubted));
    }

    /** Switches the model. A branch that goes back to its stated position ends its claim, and any other starts one. */
    void adopt(Switching switching, long onset, List<String> tests, LongSupplier key) {
        BitSet returned = new BitSet();
        Claim claim = new Claim();
        for (int branch : switching.branches()) {
            model.setClosed(branch, !model.isClosed(branch));
            (claims.stream().anyMatch(open -> open.branches.get(branch)) ? returned : claim.branches).set(branch);
        }
        withdraw(returned);
        if (!claim.branches.isEmpty()) {
            claim.key = key.getAsLong();
            claim.onset = onset;
            claim.tests.addAll(tests);
            IntStream.concat(
                            claim.branches.stream(),
                            switching.alternatives().stream().mapToInt(Integer::intValue))
                    .sorted()
                    .forEach(branch -> claim.names.add(setup.grid().branchName(branch)));
            claim.note = (switching.alternatives().isEmpty()
                            ? ""
                            : "The readings cannot tell which of these branches it is. ")
                    + claim.branches.stream()
                            .mapToObj(branch ->
                                    setup.grid().branchName(branch) + (model.isClosed(branch) ? " closed" : " open"))
                            .collect(Collectors.joining(
                                    " and ",
                                    "Estimation goes on with ",
                                    ", against the grid file or the reported status."));
            claims.add(claim);
        }
    }

    boolean isQuiet() {
        return claims.isEmpty();
    }

    Stream<Finding> findings(LongUnaryOperator stepOf) {
        return claims.stream()
                .map(claim -> new Finding(
                        claim.key,
                        Finding.Kind.TOPOLOGY,
                        stepOf.applyAsLong(claim.onset),
                        claim.tests,
                        List.of(),
                        claim.names,
                        List.of(),
                        claim.note));
    }

    void archive(Archive archive) {
        Arrays.stream(states).forEach(archive::keep);
        archive.keep(lastSwitched);
        lastSwitchFrame = archive.keep(lastSwitchFrame);
        archive.keepAll(claims, Claim::new, claim -> {
            archive.keep(claim.branches);
            archive.keepAll(claim.names, () -> "", archive::keep);
            archive.keepAll(claim.tests, () -> "", archive::keep);
            claim.key = archive.keep(claim.key);
            claim.onset = archive.keep(claim.onset);
            claim.note = archive.keep(claim.note);
            return claim;
        });
    }
}
