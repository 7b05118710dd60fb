package org.gridvigil.internal.learning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.gridvigil.grid.Control;
import org.gridvigil.internal.model.Direction;
import org.gridvigil.internal.model.Place;
import org.gridvigil.internal.sparse.GainMatrix;
import org.gridvigil.internal.sparse.Vectors;

/**
 * Finds the unreported controls that move, and their positions, from the residuals of a pass.
 *
 * <p>A control with the direction d leaves the residuals u = Pd. It has the score uᵀWr in each row, and the information uᵀWu. Their ratio estimates how
 * far it is from where the fit had it. Neighbouring controls disturb each other's scores, so the movers are chosen one
 * by one, each with the earlier ones left free. Their paths are then fixed in the reverse order. Not thread-safe.
 */
final class PathSearch {
    /** The log-likelihood that a control's moves must gain, after their own cost. */
    private static final double MIN_GAIN = 12;

    /** A share of a step. A path with a smaller range is no move. */
    private static final double MIN_RANGE = 0.6;

    /** A shunt's path may cover this many times its range, because the file may have only a part of it in use. */
    private static final double MAX_RANGE = 2;

    /** The least share of its moves that a mover makes at once. */
    private static final double MIN_ABRUPTNESS = 0.5;

    /** No wrong impedance makes a tap seem to move by so many steps. Held voltages may hide how abrupt they are. */
    private static final double FAR_TAP_STEPS = 2;

    /** With a smaller share of its information left, a control cannot be told from the other movers. */
    private static final double MIN_INFORMATION_LEFT = 0.01;

    /** The squared correlation from which one control's choice changes another's evidence noticeably. */
    private static final double MIN_COUPLING = 0.0001;

    /** The squared correlation from which a row that is lost for one control is lost for another too. */
    private static final double STRONG_COUPLING = 0.1;

    /** Steps. The doubt of a path with free levels leaves the level to the fit of the corrections. */
    private static final double FREE_DOUBT = 2;

    /** Steps. The mean error of a path on the steps comes from the few rows in which it is a step off. */
    private static final double STEPPED_DOUBT = 0.1;

    /** A path keeps to the steps unless that raises its cost by more than this share, and the cost of two moves. */
    private static final double MAX_STEPPED_EXCESS = 0.5;

    /** Steps. A control whose estimate from one row is less exact could only be followed into the model's own errors. */
    private static final double MAX_ERROR = 5;

    /** Standard deviations. A move that changes a residual by less leaves it as it is. */
    private static final double NEGLIGIBLE = 1e-3;

    /** The stretches of the history whose mean scores show moves that were missed. */
    private static final int STRETCHES = 12;

    /** Their variance counts beyond this many times that of the noise, which chance seldom exceeds. */
    private static final double NOISE_MARGIN = 3;

    /** A control, or taps that move as one, with the scores as if no unreported control had moved. */
    private static final class Candidate {
        final List<Control> members;
        final Control control;
        final Direction direction;

        /** The meters that hold much of its information. */
        final int[] witnesses;

        final double information;
        final double[] scores;
        final BitSet lost = new BitSet();

        Candidate(List<Control> members, Direction direction, int[] witnesses, double information, int rows) {
            this.members = members;
            control = members.get(0);
            this.direction = direction;
            this.witnesses = witnesses;
            this.information = information;
            scores = new double[rows];
        }
    }

    private final HistoryPass pass;
    private final ControlPaths paths;

    private final GainMatrix gain;
    private final double longRunFactor;
    private final List<Candidate> candidates = new ArrayList<>();
    private final Map<Candidate, double[]> couplings = new HashMap<>();

    PathSearch(HistoryPass pass, OperatingPoint mean, GainMatrix gain, ControlPaths paths, double longRunFactor) {

        this.pass = pass;
        this.paths = paths;

        this.gain = gain;
        this.longRunFactor = longRunFactor;
        for (List<Control> members : paths.unreportedSinglyAndInParallel()) {
            double[] change = new double[pass.layout.meters()];
            for (Control control : members) {
                Direction own = mean.model.direction(control.kind(), control.element(), mean.state);
                Vectors.addScaled(change, 1, own.times(1, change.length));
            }
            int[] meters = IntStream.range(0, change.length)
                    .filter(meter -> change[meter] != 0)
                    .toArray();
            if (meters.length > 0 && members.get(0).step() > 0) {
                add(
                        members,
                        new Direction(
                                meters,
                                Arrays.stream(meters)
                                        .mapToDouble(meter -> change[meter])
                                        .toArray()));
            }
        }
    }

    private void add(List<Control> members, Direction direction) {
        double[] response = response(direction);
        double information = score(direction, response);
        if (isVisible(members.get(0), information) || members.get(0).kind() == Control.Kind.TAP) {
            int[] witnesses = IntStream.range(0, response.length)
                    .filter(meter ->
                            gain.weight(meter) * response[meter] * response[meter] > STRONG_COUPLING * information)
                    .limit(Math.round(1 / STRONG_COUPLING))
                    .toArray();
            candidates.add(new Candidate(members, direction, witnesses, information, pass.rows));
        }
    }

    private static boolean isVisible(Control control, double information) {
        return information * Math.pow(MAX_ERROR * control.step(), 2) > 1;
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
        readScores();
        candidates.forEach(candidate -> findLostRows(candidate, events));
        List<Candidate> singles = candidates.stream()
                .filter(candidate -> candidate.members.size() == 1)
                .toList();
        Map<Candidate, double[]> before = new HashMap<>();
        for (Candidate candidate : singles) {
            if (paths.estimated().containsKey(Place.of(candidate.control))) {
                before.put(candidate, positions(candidate));
                spread(candidate, displacement(candidate, positions(candidate)));
            }
        }
        Map<Control, ControlPaths.Path> moves = fixMoves(chooseMovers(), onSteps);
        for (Candidate candidate : singles) {
            ControlPaths.Path move = moves.get(candidate.control);
            if (move != null || before.containsKey(candidate)) {
                double[] old = before.computeIfAbsent(candidate, this::positions);
                paths.replace(candidate.control, move);
                double[] change = positions(candidate);
                Vectors.addScaled(change, -1, old);
                changeResiduals(candidate, change);
            }
        }
    }

    /** Each row was fitted at its own state, so its residuals are first projected as those of the mean state are. */
    private void readScores() {
        double[] residuals = new double[pass.layout.meters()];
        for (int row = 0; row < pass.rows; row++) {
            for (int meter = 0; meter < residuals.length; meter++) {
                float residual = pass.residuals[meter][row];
                residuals[meter] = Float.isNaN(residual) ? 0 : residual;
            }
            gain.project(residuals);
            for (Candidate candidate : candidates) {
                candidate.scores[row] = score(candidate.direction, residuals);
            }
        }
    }

    /**
     * Notes how far each tap and shunt with no path still seems to move. Among many that move, a few are missed, and the
     * fit of the corrections must not blame a meter or an impedance for those.
     */
    void noteUnexplainedMoves(EventWindows events) {
        readScores();
        int length = Math.max(1, pass.rows / STRETCHES);
        for (Candidate candidate : candidates) {
            Control control = candidate.control;
            if (control.kind() == Control.Kind.SHIFT
                    || candidate.members.size() > 1
                    || !isVisible(control, candidate.information)) {
                continue;
            }
            findLostRows(candidate, events);
            double[] means = SeriesStatistics.finite(IntStream.range(0, pass.rows / length)
                    .mapToDouble(stretch -> IntStream.range(stretch * length, (stretch + 1) * length)
                            .filter(row -> !candidate.lost.get(row))
                            .mapToDouble(row -> candidate.scores[row] / candidate.information)
                            .average()
                            .orElse(Double.NaN))
                    .toArray());
            double centre = Arrays.stream(means).average().orElse(0);
            double variance = Arrays.stream(means)
                            .map(mean -> Math.pow(mean - centre, 2))
                            .average()
                            .orElse(0)
                    - NOISE_MARGIN * longRunFactor / (candidate.information * length);
            paths.setUnexplained(
                    Place.of(control), Math.min(FREE_DOUBT * control.step(), Math.sqrt(Math.max(0, variance))));
        }
    }

    private void findLostRows(Candidate candidate, EventWindows events) {
        int near = candidate.direction.meters()[0];
        for (int row = 0; row < pass.rows; row++) {
            boolean lost = pass.empty.get(row) || events.covers(near, row);
            for (int meter : candidate.witnesses) {
                lost |= Float.isNaN(pass.residuals[meter][row]) || events.covers(meter, row);
            }
            candidate.lost.set(row, lost);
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

    private void spread(Candidate moved, double[] displacement) {
        double[] coupling = coupling(moved);
        for (int other = 0; other < coupling.length; other++) {
            Vectors.addScaled(candidates.get(other).scores, coupling[other], displacement);
        }
    }

    /** A chosen control, with its scores and couplings while the ones chosen before it are free. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    private record Mover(Candidate candidate, int index, double[] coupling) {}

    /** A choice changes the gains of its neighbours. Each is found again only when it seems the best, or none does. */
    private List<Mover> chooseMovers() {
        List<Mover> movers = new ArrayList<>();
        double[] information = candidates.stream()
                .mapToDouble(candidate -> candidate.information)
                .toArray();
        double[] gains = new double[information.length];
        BitSet outdated = new BitSet();
        outdated.set(0, gains.length);
        while (true) {
            int best = -1;
            for (int index = 0; index < gains.length; index++) {
                best = gains[index] > (best < 0 ? MIN_GAIN : gains[best]) ? index : best;
            }
            if (best < 0 && outdated.isEmpty()) {
                return movers;
            } else if (best < 0) {
                outdated.stream()
                        .forEach(index -> gains[index] = gainOfMoving(candidates.get(index), information[index]));
                outdated.clear();
            } else if (outdated.get(best)) {
                gains[best] = gainOfMoving(candidates.get(best), information[best]);
                outdated.clear(best);
            } else {
                gains[best] = 0;
                movers.add(leaveFree(best, movers, information, outdated));
            }
        }
    }

    /** Takes what a chosen control could explain out of the others' scores and information. */
    private Mover leaveFree(int chosen, List<Mover> earlier, double[] information, BitSet outdated) {
        Candidate own = candidates.get(chosen);
        double[] coupling = coupling(own).clone();
        for (Mover mover : earlier) {
            Vectors.addScaled(coupling, -mover.coupling[chosen] / mover.coupling[mover.index], mover.coupling);
        }
        information[chosen] = 0;
        for (int index = 0; index < information.length; index++) {
            double shared = coupling[index] * coupling[index] / coupling[chosen];
            if (information[index] > 0) {
                Candidate other = candidates.get(index);
                Vectors.addScaled(other.scores, -coupling[index] / coupling[chosen], own.scores);
                if (shared > STRONG_COUPLING * information[index]) {
                    other.lost.or(own.lost);
                }
                outdated.set(index, outdated.get(index) || shared > MIN_COUPLING * information[index]);
                information[index] -= shared;
            }
        }
        return new Mover(own, chosen, coupling);
    }

    private StepSeries series(Candidate candidate, double information) {
        double rest = paths.rest(candidate.control);
        double[] values = new double[pass.rows];
        Arrays.setAll(values, row -> candidate.lost.get(row) ? Double.NaN : rest + candidate.scores[row] / information);
        return new StepSeries(values, candidate.control, 1 / Math.sqrt(information), longRunFactor);
    }

    private double gainOfMoving(Candidate candidate, double information) {
        if (information < MIN_INFORMATION_LEFT * candidate.information || !isVisible(candidate.control, information)) {
            return 0;
        }
        StepSeries series = series(candidate, information);
        if (series.range() < MIN_RANGE * candidate.control.step()) {
            return 0;
        }
        StepSeries.Fit fit = series.free();
        boolean farTap =
                candidate.control.kind() == Control.Kind.TAP && fit.range() >= FAR_TAP_STEPS * candidate.control.step();
        return isMoving(candidate.control, fit) && (farTap || series.abruptness(fit.positions()) >= MIN_ABRUPTNESS)
                ? series.costAtRest() - fit.cost()
                : 0;
    }

    private static boolean isMoving(Control control, StepSeries.Fit fit) {
        return fit.range() >= MIN_RANGE * control.step()
                && fit.range()
                        <= (control.kind() == Control.Kind.SHUNT ? MAX_RANGE : 1)
                                * control.step()
                                * control.positions().size()
                && (control.kind() != Control.Kind.TAP
                        || Arrays.stream(fit.positions())
                                .allMatch(ratio -> ratio > control.positions().get(0) / 2));
    }

    /** Returns each control's moves from its rest. A tap may move both with its parallel ones and by itself. */
    private Map<Control, ControlPaths.Path> fixMoves(List<Mover> movers, boolean onSteps) {
        Map<Control, ControlPaths.Path> found = new HashMap<>();
        for (int order = movers.size() - 1; order >= 0; order--) {
            Mover mover = movers.get(order);
            Control control = mover.candidate.control;
            StepSeries series = series(mover.candidate, mover.coupling[mover.index]);
            StepSeries.Fit free = series.free();
            if (!isMoving(control, free)) {
                continue;
            }
            StepSeries.Fit stepped = onSteps ? series.onSteps() : free;
            boolean fits = onSteps
                    && isMoving(control, stepped)
                    && stepped.cost() < (1 + MAX_STEPPED_EXCESS) * free.cost() + 2 * series.moveCost();
            double rest = paths.rest(control);
            double[] moves = Arrays.stream((fits ? stepped : free).positions())
                    .map(position -> position - rest)
                    .toArray();
            ControlPaths.Path path = new ControlPaths.Path(moves, (fits ? STEPPED_DOUBT : FREE_DOUBT) * control.step());
            mover.candidate.members.forEach(member -> found.merge(member, path, ControlPaths.Path::plus));
            for (Mover earlier : movers.subList(0, order)) {
                Vectors.addScaled(earlier.candidate.scores, -earlier.coupling[mover.index], moves);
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
