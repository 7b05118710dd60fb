package org.gridvigil.internal.vigil.identify;

import static org.gridvigil.internal.vigil.identify.IdentificationTuning.CONTROL_RIVAL_METERS;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_CONTROL_FRAMES;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_COST_ROUNDS;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_RIVAL_CONTROLS;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_ROUTINE_PREFERENCE;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_UNKNOWN_COST;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MIN_CONTROL_ENTRY;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MIN_CONTROL_LIKENESS;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MIN_COST_RISE;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.REVIEWED_MOVE_COST;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.internal.model.Place;
import org.gridvigil.internal.sparse.Vectors;
import org.gridvigil.internal.vigil.residual.ResidualWindow;

/**
 * Weighs the moves of controls against each other and against bad meters, one neighbourhood at a time. A move is an error
 * along a known direction, so it enters the same {@link SubsetSearch} as the meters, with a cost of its own. Each move
 * that is found is taken out of the residuals before the next neighbourhood is searched.
 */
final class ControlSearch {
    /** What is known of a control before the search. */
    enum Prior {
        /** It may have moved by a step or two. */
        ROUTINE,
        /** It has been taken to have moved, and that is judged again. */
        REVIEWED,
        /** It may be anywhere. */
        UNKNOWN
    }

    /** A control in one search. {@code from} is its position if it has not moved. */
    record Candidate(Place place, double from, Prior prior) {}

    /**
     * The best explanation of one neighbourhood.
     *
     * @param moves of the controls in it
     * @param badMeters how many meters it needs as well
     */
    record Result(List<Hypothesis.Move> moves, int badMeters, double score) {}

    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record Found(double[] column, double size, long since) {}

    private final MeanResiduals residuals;
    private final ControlDirections controls;
    private final double costOfMeter;
    private final List<Found> found = new ArrayList<>();

    ControlSearch(MeanResiduals residuals, ControlDirections controls, double costOfMeter) {
        this.residuals = residuals;
        this.controls = controls;
        this.costOfMeter = costOfMeter;
    }

    /** Returns the mean residuals of the frames from {@code first} on, without the moves found so far. */
    double[] mean(long first) {
        double[] mean = residuals.mean(first);
        long newest = residuals.window().newest();
        double scale = residuals.scale(first);
        for (Found move : found) {
            double share = (newest - Math.max(first, move.since()) + 1.0) / (newest - first + 1);
            Vectors.addScaled(mean, -scale * share * move.size(), move.column());
        }
        return mean;
    }

    /** Returns the likeliest frame, among the last few, in which a control moved. */
    long onset(Place place) {
        ResidualWindow window = residuals.window();
        double[] column = controls.column(place);
        double least = MIN_CONTROL_ENTRY * Math.sqrt(Vectors.dot(column, column));
        int[] support = IntStream.range(0, column.length)
                .filter(meter -> Math.abs(column[meter]) > least)
                .toArray();
        double[] ofFound = found.stream()
                .mapToDouble(move -> move.size() * controls.product(place, move.column()))
                .toArray();
        double slack = residuals.typicalSlack() * controls.length(place);
        long best = window.newest();
        double bestGain = 0;
        double sum = 0;
        for (long frame = window.newest();
                frame >= Math.max(window.oldest(), window.newest() - MAX_CONTROL_FRAMES + 1);
                frame--) {
            for (int meter : support) {
                sum += column[meter]
                        * residuals.root(meter)
                        * window.frame(frame).of(meter);
            }
            for (int index = 0; index < ofFound.length; index++) {
                sum -= frame >= found.get(index).since() ? ofFound[index] : 0;
            }
            double frames = window.newest() - frame + 1;
            double gain = Math.pow(Math.max(0, Math.abs(sum) - frames * slack), 2) / frames;
            best = gain > bestGain ? frame : best;
            bestGain = Math.max(gain, bestGain);
        }
        return best;
    }

    /** Searches the neighbourhood of one control for moves at a frame. The other controls there have {@code others} as their prior. */
    Result around(Candidate centre, long since, Prior others) {
        double[] mean = mean(since);
        double[] column = controls.column(centre.place());
        double scale = residuals.scale(since);
        Vectors.addScaled(mean, scale * (controls.position(centre.place()) - centre.from()), column);
        int[] meters = Stream.of(
                        residuals.strongest(column, CONTROL_RIVAL_METERS),
                        residuals.largest(
                                meter -> residuals.size(column, meter) * residuals.size(mean, meter),
                                CONTROL_RIVAL_METERS))
                .flatMapToInt(Arrays::stream)
                .distinct()
                .toArray();
        List<Candidate> candidates = Stream.concat(
                        Stream.of(centre),
                        controls.near(meters)
                                .filter(place -> !place.equals(centre.place()) && controls.isSeen(place))
                                .sorted(Comparator.comparingDouble(
                                        place -> -Math.abs(controls.product(place, column)) / controls.length(place)))
                                .limit(MAX_RIVAL_CONTROLS)
                                .map(place -> new Candidate(place, controls.position(place), others)))
                .filter(candidate -> controls.isSeen(candidate.place()))
                .toList();
        return new Neighbourhood(candidates, meters, mean, since).explain();
    }

    /** Takes moves out of the residuals. */
    void accept(List<Hypothesis.Move> moves) {
        for (Hypothesis.Move move : moves) {
            found.add(new Found(
                    controls.column(move.place()), move.position() - controls.position(move.place()), move.since()));
            controls.setPosition(move.place(), move.position());
        }
    }

    /** One search, in which the controls come first and then the meters. */
    private final class Neighbourhood {
        private final List<Candidate> candidates;
        private final int[] meters;
        private final long since;
        private final double[] lengths;
        private final double[] costs;
        private final ResidualSpace space;

        Neighbourhood(List<Candidate> candidates, int[] meters, double[] mean, long since) {
            this.candidates = candidates;
            this.meters = meters;
            this.since = since;
            lengths = candidates.stream()
                    .map(Candidate::place)
                    .mapToDouble(controls::length)
                    .toArray();
            int size = lengths.length + meters.length;
            costs = IntStream.range(0, size)
                    .mapToDouble(index -> isControl(index)
                            ? baseCost(candidates.get(index))
                            : costOfMeter + residuals.surcharge(meter(index)))
                    .toArray();
            double[][] columns = new double[size][];
            space = new ResidualSpace(
                    IntStream.range(0, size)
                            .mapToDouble(index -> isControl(index) ? 1 : residuals.redundancy(meter(index)))
                            .toArray(),
                    index -> {
                        if (columns[index] == null) {
                            columns[index] = isControl(index)
                                    ? coordinates(
                                            controls.column(
                                                    candidates.get(index).place()),
                                            1 / lengths[index])
                                    : coordinates(residuals.column(meter(index)), 1);
                        }
                        return columns[index];
                    },
                    List.of(coordinates(mean, 1)),
                    residuals.minRedundancy());
        }

        private boolean isControl(int index) {
            return index < lengths.length;
        }

        private int meter(int index) {
            return meters[index - lengths.length];
        }

        /** Returns a vector's parts along each control's unit direction, and its entries for the meters. */
        private double[] coordinates(double[] vector, double factor) {
            return IntStream.range(0, lengths.length + meters.length)
                    .mapToDouble(index -> factor
                            * (isControl(index)
                                    ? controls.product(candidates.get(index).place(), vector) / lengths[index]
                                    : vector[meter(index)]))
                    .toArray();
        }

        private double baseCost(Candidate candidate) {
            double surprise = candidate.prior() == Prior.REVIEWED
                    ? REVIEWED_MOVE_COST
                    : Math.min(
                            controls.costOfMove(candidate.place()),
                            candidate.prior() == Prior.UNKNOWN ? MAX_UNKNOWN_COST : Double.POSITIVE_INFINITY);
            return Math.max(costOfMeter - MAX_ROUTINE_PREFERENCE, 0) + surprise;
        }

        /** The meters of this search are the rivals only of its first control, and of those that are much like it. */
        private boolean isLikeCentre(int index) {
            return Math.abs(space.column().apply(index)[0]) > MIN_CONTROL_LIKENESS;
        }

        /** The cost of a move depends on its size, which only a search shows. So the search is repeated while costs rise. */
        Result explain() {
            for (int round = 1; ; round++) {
                SubsetSearch search = new SubsetSearch(space, Map.of(), index -> costs[index]);
                Map<Integer, Double> members = search.run();
                List<Hypothesis.Move> moves = new ArrayList<>();
                boolean costsRose = false;
                for (int index :
                        members.keySet().stream().filter(this::isControl).toList()) {
                    Candidate candidate = candidates.get(index);
                    Hypothesis.Move move = move(search, members, index);
                    double cost = baseCost(candidate) + controls.costOfSize(candidate, move);
                    costsRose |= cost > costs[index] + MIN_COST_RISE;
                    costs[index] = Math.max(costs[index], cost);
                    if (Double.isFinite(cost) && isLikeCentre(index)) {
                        moves.add(controls.rounded(candidate, move));
                    }
                }
                if (!costsRose || round == MAX_COST_ROUNDS) {
                    int badMeters = (int) members.keySet().stream()
                            .filter(index -> !isControl(index))
                            .count();
                    return new Result(moves, badMeters, costsRose ? 0 : search.score(members));
                }
            }
        }

        // size = u / P and error = 1 / √P, for the residual u and its variance P that the other members leave
        private Hypothesis.Move move(SubsetSearch search, Map<Integer, Double> members, int index) {
            RemainingResiduals remaining = search.remainingAfter(members, index);
            double perUnit = lengths[index] * residuals.scale(since);
            double variance = remaining.variance(index);
            int lookalike = search.alternatives(members, index).keySet().stream()
                    .filter(other -> !isControl(other))
                    .max(Comparator.comparingDouble(remaining::gain))
                    .map(this::meter)
                    .orElse(-1);
            Candidate candidate = candidates.get(index);
            return new Hypothesis.Move(
                    candidate.place(),
                    candidate.from() + remaining.residual(index) / variance / perUnit,
                    since,
                    1 / Math.sqrt(variance) / perUnit,
                    residuals.typicalSlack() / lengths[index] / Math.sqrt(variance),
                    remaining.gain(index),
                    lookalike);
        }
    }
}
