package org.gridvigil.internal.learning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.gridvigil.grid.Control;
import org.gridvigil.internal.model.Direction;
import org.gridvigil.internal.model.Place;
import org.gridvigil.internal.sparse.GainMatrix;
import org.gridvigil.internal.sparse.Vectors;

/**
 * Finds the unreported controls that move, and their positions, from the residuals of a pass.
 *
 * <p>A control with the direction d has the score dᵀWr in each row, and the information dᵀWPd. Their ratio estimates how
 * far it is from where the fit had it. Neighbouring controls disturb each other's scores, so the movers are chosen one
 * by one, each with the earlier ones left free. Their paths are then fixed in the reverse order. Not thread-safe.
 */
final class ControlSearch {
    /** The log-likelihood that a control's moves must gain, after their own cost. */
    private static final double MIN_GAIN = 12;

    /** A share of a step. A path with a smaller range is no move. */
    private static final double MIN_RANGE = 0.6;

    /** A path may cover this many times the control's range, because the file may have only a part of a shunt in use. */
    private static final double MAX_RANGE = 3;

    /** The least share of its moves that a mover makes at once. */
    private static final double MIN_ABRUPTNESS = 0.5;

    /** With a smaller share of its information left, a control cannot be told from the state, or from other movers. */
    private static final double MIN_INFORMATION_LEFT = 1e-3;

    /** The squared correlation from which one control's choice changes another's evidence noticeably. */
    private static final double MIN_COUPLING = 0.003;

    /** The squared correlation from which a row that is lost for one control is lost for another too. */
    private static final double STRONG_COUPLING = 0.1;

    /** Steps. The doubt of a path with free levels leaves the level to the fit of the corrections. */
    private static final double FREE_DOUBT = 2;

    /** Steps. The mean error of a path on the steps comes from the few rows in which it is a step off. */
    private static final double STEPPED_DOUBT = 0.1;

    /** A path keeps to the steps unless that raises its cost by more than this share, and the cost of two moves. */
    private static final double MAX_STEPPED_EXCESS = 0.5;

    /** Standard deviations. A move that changes a residual by less leaves it as it is. */
    private static final double NEGLIGIBLE = 1e-3;

    /** One control, with its scores as if no unreported control had moved. */
    private static final class Candidate {
        final Control control;
        final Direction direction;
        final double information;
        final double[] scores;
        final BitSet lost = new BitSet();

        Candidate(Control control, Direction direction, double information, int rows) {
            this.control = control;
            this.direction = direction;
            this.information = information;
            scores = new double[rows];
        }
    }

    private final HistoryPass pass;
    private final ControlPaths paths;
    private final Corrections corrections;
    private final GainMatrix gain;
    private final double longRunFactor;
    private final List<Candidate> candidates = new ArrayList<>();
    private final Map<Candidate, double[]> couplings = new HashMap<>();

    ControlSearch(
            HistoryPass pass,
            OperatingPoint mean,
            GainMatrix gain,
            ControlPaths paths,
            Corrections corrections,
            double longRunFactor) {
        this.pass = pass;
        this.paths = paths;
        this.corrections = corrections;
        this.gain = gain;
        this.longRunFactor = longRunFactor;
        for (Control control : paths.unreported()) {
            Direction direction = mean.model.direction(control.kind(), control.element(), mean.state);
            double whole = score(direction, direction.times(1, pass.layout.meters()));
            double information = whole > 0 && control.step() > 0 ? score(direction, response(direction)) : 0;
            if (information > MIN_INFORMATION_LEFT * MIN_INFORMATION_LEFT * whole) {
                candidates.add(new Candidate(control, direction, information, pass.rows));
            }
        }
    }

    private double[] response(Direction direction) {
        double[] residuals = direction.times(1, pass.layout.meters());
        gain.project(residuals);
        return residuals;
    }

    private double score(Direction direction, double[] residuals) {
        double sum = 0;
        for (int index = 0; index < direction.meters().length; index++) {
            int meter = direction.meters()[index];
            sum += direction.slopes()[index] * gain.weight(meter) * residuals[meter];
        }
        return sum;
    }

    /** Returns the score that a unit move of one control gives each of them. */
    private double[] coupling(Candidate moved) {
        return couplings.computeIfAbsent(moved, key -> {
            double[] residuals = response(moved.direction);
            return candidates.stream()
                    .mapToDouble(other -> score(other.direction, residuals))
                    .toArray();
        });
    }

    /** Replaces the estimated paths, and changes the pass's residuals to what the new ones would have left. */
    void run(EventWindows events, boolean onSteps) {
        candidates.forEach(candidate -> readScores(candidate, events));
        Map<Candidate, double[]> before = new HashMap<>();
        for (Candidate candidate : candidates) {
            if (paths.estimated().containsKey(Place.of(candidate.control))) {
                before.put(candidate, positions(candidate));
                spread(candidate, displacement(candidate, positions(candidate)), 1);
            }
        }
        List<Mover> movers = chooseMovers();
        Map<Place, ControlPaths.Path> found = fixPaths(movers, onSteps);
        movers.forEach(mover -> before.computeIfAbsent(mover.candidate, this::positions));
        for (Map.Entry<Place, ControlPaths.Path> entry : found.entrySet()) {
            if (!paths.estimated().containsKey(entry.getKey())) {
                // What seemed to be a constant error was the mean of its moves.
                corrections.set(ControlPaths.parameter(entry.getKey()), 0);
            }
        }
        candidates.forEach(candidate -> paths.estimated().remove(Place.of(candidate.control)));
        paths.estimated().putAll(found);
        for (Candidate candidate : candidates) {
            double[] old = before.get(candidate);
            if (old != null) {
                double[] change = positions(candidate);
                Vectors.addScaled(change, -1, old);
                changeResiduals(candidate, change);
            }
        }
    }

    private void readScores(Candidate candidate, EventWindows events) {
        Arrays.fill(candidate.scores, 0);
        candidate.lost.clear();
        for (int index = 0; index < candidate.direction.meters().length; index++) {
            int meter = candidate.direction.meters()[index];
            double factor = candidate.direction.slopes()[index] * gain.weight(meter);
            for (int row = 0; row < pass.rows && factor != 0; row++) {
                float residual = pass.residuals[meter][row];
                candidate.scores[row] += Float.isNaN(residual) ? 0 : factor * residual;
                if (Float.isNaN(residual) || events.covers(meter, row)) {
                    candidate.lost.set(row);
                }
            }
        }
    }

    private double[] positions(Candidate candidate) {
        double[] positions = new double[pass.rows];
        Place place = Place.of(candidate.control);
        Arrays.setAll(positions, row -> paths.position(place, row));
        return positions;
    }

    /** Returns how far some positions are from the one at which the control would rest. */
    private double[] displacement(Candidate candidate, double[] positions) {
        Place place = Place.of(candidate.control);
        double rest = paths.corrected(place, paths.stated(place));
        return Arrays.stream(positions).map(position -> position - rest).toArray();
    }

    private void spread(Candidate moved, double[] displacement, double sign) {
        double[] coupling = coupling(moved);
        for (int other = 0; other < coupling.length; other++) {
            Vectors.addScaled(candidates.get(other).scores, sign * coupling[other], displacement);
        }
    }

    /** A chosen control, with its scores and couplings while the ones chosen before it are free. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record Mover(Candidate candidate, int index, double[] coupling) {}

    private List<Mover> chooseMovers() {
        List<Mover> movers = new ArrayList<>();
        double[] information = candidates.stream()
                .mapToDouble(candidate -> candidate.information)
                .toArray();
        double[] gains = new double[information.length];
        Arrays.setAll(gains, index -> gainOfMoving(candidates.get(index), information[index]));
        while (true) {
            int best = -1;
            for (int index = 0; index < gains.length; index++) {
                best = gains[index] > (best < 0 ? MIN_GAIN : gains[best]) ? index : best;
            }
            if (best < 0) {
                return movers;
            }
            Candidate chosen = candidates.get(best);
            double[] coupling = coupling(chosen).clone();
            for (Mover earlier : movers) {
                Vectors.addScaled(
                        coupling, -earlier.coupling[best] / earlier.coupling[earlier.index], earlier.coupling);
            }
            movers.add(new Mover(chosen, best, coupling));
            information[best] = 0;
            gains[best] = 0;
            for (int index = 0; index < gains.length; index++) {
                Candidate other = candidates.get(index);
                if (information[index] > 0) {
                    double shared = coupling[index] * coupling[index] / coupling[best];
                    Vectors.addScaled(other.scores, -coupling[index] / coupling[best], chosen.scores);
                    if (shared > STRONG_COUPLING * information[index]) {
                        other.lost.or(chosen.lost);
                    }
                    boolean changed = shared > MIN_COUPLING * information[index] || gains[index] > MIN_GAIN;
                    information[index] -= shared;
                    gains[index] = changed ? gainOfMoving(other, information[index]) : gains[index];
                }
            }
        }
    }

    private StepSeries series(Candidate candidate, double information) {
        Place place = Place.of(candidate.control);
        double stated = paths.stated(place);
        // A new mover loses its constant correction, which then belongs to its path.
        double rest = paths.estimated().containsKey(place) ? stated : paths.corrected(place, stated);
        double[] values = new double[pass.rows];
        Arrays.setAll(values, row -> candidate.lost.get(row) ? Double.NaN : rest + candidate.scores[row] / information);
        return new StepSeries(values, candidate.control, 1 / Math.sqrt(information), longRunFactor);
    }

    private double gainOfMoving(Candidate candidate, double information) {
        if (information < MIN_INFORMATION_LEFT * candidate.information) {
            return 0;
        }
        StepSeries series = series(candidate, information);
        StepSeries.Fit fit = series.free();
        return isMoving(candidate.control, fit) && series.abruptness(fit.positions()) >= MIN_ABRUPTNESS
                ? series.costAtRest() - fit.cost()
                : 0;
    }

    private static boolean isMoving(Control control, StepSeries.Fit fit) {
        return fit.range() >= MIN_RANGE * control.step()
                && fit.range()
                        <= MAX_RANGE * control.step() * (control.positions().size() - 1)
                && (control.kind() != Control.Kind.TAP
                        || Arrays.stream(fit.positions())
                                .allMatch(ratio -> ratio > control.positions().get(0) / 2));
    }

    private Map<Place, ControlPaths.Path> fixPaths(List<Mover> movers, boolean onSteps) {
        Map<Place, ControlPaths.Path> found = new HashMap<>();
        for (int order = movers.size() - 1; order >= 0; order--) {
            Mover mover = movers.get(order);
            Control control = mover.candidate.control;
            Place place = Place.of(control);
            StepSeries series = series(mover.candidate, mover.coupling[mover.index]);
            StepSeries.Fit free = series.free();
            if (!isMoving(control, free)) {
                continue;
            }
            StepSeries.Fit stepped = onSteps ? series.onSteps() : free;
            boolean fits = onSteps
                    && isMoving(control, stepped)
                    && stepped.cost() < (1 + MAX_STEPPED_EXCESS) * free.cost() + 2 * series.moveCost();
            double[] positions = (fits ? stepped : free).positions();
            // Later rows keep the last position, until a pass reaches them.
            double[] whole = Arrays.copyOf(positions, pass.history.size());
            Arrays.fill(whole, pass.rows, whole.length, positions[pass.rows - 1]);
            found.put(place, new ControlPaths.Path(whole, (fits ? STEPPED_DOUBT : FREE_DOUBT) * control.step()));
            double rest = paths.estimated().containsKey(place)
                    ? paths.stated(place)
                    : paths.corrected(place, paths.stated(place));
            double[] displacement =
                    Arrays.stream(positions).map(position -> position - rest).toArray();
            for (Mover earlier : movers.subList(0, order)) {
                Vectors.addScaled(earlier.candidate.scores, -earlier.coupling[mover.index], displacement);
            }
        }
        return found;
    }

    private void changeResiduals(Candidate moved, double[] change) {
        double largest = Arrays.stream(change).map(Math::abs).max().orElse(0);
        double[] response = response(moved.direction);
        for (int meter = 0; meter < response.length; meter++) {
            if (Math.abs(response[meter]) * largest * Math.sqrt(gain.weight(meter)) > NEGLIGIBLE) {
                for (int row = 0; row < change.length; row++) {
                    pass.residuals[meter][row] -= (float) (response[meter] * change[row]);
                }
            }
        }
    }
}
