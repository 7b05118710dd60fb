package org.gridvigil.internal.vigil.identify;

import static org.gridvigil.internal.vigil.identify.IdentificationTuning.CONTROL_START_FRAMES;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.FOLLOWED_ERROR_STEPS;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.KNOWN_MOVE_COST;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.LARGE_MOVE_SHARE;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_LEFT_SHARE;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_METERS_BESIDE_A_MOVE;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_MOVE;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_SEED_METERS;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_USUAL_START_RESIDUAL;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MIN_CONTROL_SIGNAL;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MIN_JOINT_LIKENESS;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MIN_LARGE_MOVE_RESIDUAL;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.START_ERROR_STEPS;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.START_SEED_DIVISOR;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.START_SWEEPS;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.gridvigil.grid.Control;
import org.gridvigil.internal.model.Place;
import org.gridvigil.internal.sparse.Vectors;

/** One search for the controls whose positions explain an alarm. It tries them singly first, and then all together. */
final class AlarmedControls {
    private final MeanResiduals residuals;
    private final ControlDirections controls;
    private final ControlSearch search;
    private final long onset;
    private final boolean atStart;
    private final double[] before;
    private final Map<Place, Double> from = new HashMap<>();
    private final Map<Place, Hypothesis.Move> moves = new TreeMap<>();
    private double[] left;

    AlarmedControls(MeanResiduals residuals, ControlDirections controls, long onset) {
        this.residuals = residuals;
        this.controls = controls;
        this.onset = onset;
        atStart = onset <= CONTROL_START_FRAMES;
        search = new ControlSearch(residuals, controls, residuals.costOfMeter());
        before = search.mean(onset);
        left = before;
    }

    /**
     * At the start, moves are an answer only if the model then fits, or if ordinary errors are allowed for already. Else they
     * would be made to cover wrong impedances.
     */
    Optional<Hypothesis> explain(boolean errorsAllowedFor) {
        int[] worst = residuals.strongest(before, 1);
        if (worst.length == 0) {
            return Optional.empty();
        }
        trySingly();
        if (moves.isEmpty() && residuals.size(before, worst[0]) > MIN_LARGE_MOVE_RESIDUAL) {
            tryLargeMove(worst[0]);
        }
        boolean together = atStart || !explains(worst[0]);
        if (atStart) {
            for (int sweep = 0; sweep < START_SWEEPS && (sweep == 0 || !moves.isEmpty()); sweep++) {
                tryTogether(worst[0]);
                trySingly();
            }
        } else if (together) {
            tryTogether(worst[0]);
        }
        moves.values().removeIf(move -> Double.valueOf(move.position()).equals(from.get(move.place())));
        double gain = (Vectors.dot(before, before) - Vectors.dot(left, left)) / 2;
        boolean accepted = !moves.isEmpty()
                && (atStart
                        ? gain > residuals.costOfMeter()
                                && ((errorsAllowedFor && mostMetersFit()) || residuals.fitsElsewhere(left))
                        : explains(worst[0]));
        double score = (gain - moves.size() * (together ? KNOWN_MOVE_COST : residuals.costOfMeter()))
                / Math.pow(residuals.scale(onset), 2);
        return accepted
                ? Optional.of(new Hypothesis.MovedControls(List.copyOf(moves.values()), together, score))
                : Optional.empty();
    }

    /** Where most meters are far off, the best positions only follow their errors. */
    private boolean mostMetersFit() {
        return 2
                        * IntStream.range(0, left.length)
                                .filter(meter -> residuals.size(left, meter) > MAX_USUAL_START_RESIDUAL)
                                .count()
                < left.length;
    }

    private boolean explains(int worst) {
        return residuals.size(left, worst) < MAX_LEFT_SHARE * residuals.size(before, worst);
    }

    private void trySingly() {
        ControlSearch.Prior prior = atStart ? ControlSearch.Prior.UNKNOWN : ControlSearch.Prior.ROUTINE;
        int seeds = atStart ? Math.max(MAX_SEED_METERS, residuals.meters() / START_SEED_DIVISOR) : MAX_SEED_METERS;
        for (Place place : controls.near(residuals.strongest(left, seeds)).toList()) {
            // Only a control that would explain a part of what is left is worth a search.
            if (controls.isSeen(place)
                    && Math.abs(controls.product(place, left)) >= MIN_CONTROL_SIGNAL * controls.length(place)) {
                ControlSearch.Result result = search.around(
                        new ControlSearch.Candidate(place, controls.position(place), prior), onset, prior);
                if (result.badMeters() <= (atStart ? MAX_METERS_BESIDE_A_MOVE : 0)) {
                    accept(result.moves());
                }
            }
        }
    }

    /**
     * The linear model misses a part of a large move, and the search then calls that part false data. So a transformer that
     * explains nearly all is moved as far as the linear model says, and the next fit shows what is left.
     */
    private void tryLargeMove(int worst) {
        controls.near(new int[] {worst})
                .filter(place -> place.kind() != Control.Kind.SHUNT && controls.isSeen(place))
                .max(Comparator.comparingDouble(this::squaresOf))
                .filter(place -> squaresOf(place) > LARGE_MOVE_SHARE * Vectors.dot(before, before))
                .filter(place -> squaresOf(place) / 2
                        > residuals.scoreOfMeters(before, meter -> meter == worst) + 2 * residuals.costOfMeter())
                .ifPresent(place -> {
                    double size = controls.product(place, before)
                            / Math.pow(controls.length(place), 2)
                            / residuals.scale(onset);
                    if (Math.abs(size) < MAX_MOVE / 2) {
                        accept(List.of(Hypothesis.Move.to(
                                place, controls.position(place) + size, onset, squaresOf(place) / 2)));
                    }
                });
    }

    private double squaresOf(Place place) {
        return Math.pow(controls.product(place, before) / controls.length(place), 2);
    }

    private void tryTogether(int worst) {
        List<Place> places = controls.forJointEstimate(atStart);
        // The estimate is not worth its cost unless the worst meter sees one.
        if (places.isEmpty()
                || (!atStart
                        && places.stream()
                                .noneMatch(place -> residuals.size(controls.column(place), worst)
                                        > MIN_JOINT_LIKENESS * controls.length(place)))) {
            return;
        }
        JointPositions joint = new JointPositions(
                residuals, controls, places, left, onset, atStart ? START_ERROR_STEPS : FOLLOWED_ERROR_STEPS);
        List<Hypothesis.Move> found = joint.estimate(onset);
        if (atStart || !joint.blames(worst)) {
            accept(found);
        }
    }

    private void accept(List<Hypothesis.Move> found) {
        for (Hypothesis.Move move : found) {
            from.putIfAbsent(move.place(), controls.position(move.place()));
            moves.put(move.place(), move);
        }
        search.accept(found);
        left = found.isEmpty() ? left : search.mean(onset);
    }
}
