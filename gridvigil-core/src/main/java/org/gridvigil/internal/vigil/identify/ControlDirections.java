package org.gridvigil.internal.vigil.identify;

import static org.gridvigil.internal.vigil.identify.IdentificationTuning.ANY_MOVE;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.CONTROL_START_FRAMES;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.COST_OF_A_STEP;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.FIRST_MOVE_COST;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.KNOWN_MOVE_COST;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_JOINT_CONTROLS;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_MOVE;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_ROUTINE_STEPS;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_SIZE_COST;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MIN_SEEN_MOVE;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.ROUNDING_ERRORS;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.SHUNT_TOLERANCE;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.SNAPPING_ERRORS;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.UNSTATED_SHIFTER_COST;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.grid.Control;
import org.gridvigil.internal.model.ControlCatalog;
import org.gridvigil.internal.model.Direction;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.internal.model.Place;

/** What one search knows of the controls: where they are, which residuals their moves leave, and how likely a move is. */
final class ControlDirections {
    private final ControlCatalog catalog;

    private final MeasurementModel model;
    private final MeanResiduals residuals;
    private final double[] state;
    private final Set<Place> movedBefore;
    private final boolean startIsUnsure;
    private final Map<Place, Double> positions = new HashMap<>();
    private final Map<Place, Direction> directions = new HashMap<>();
    private final Map<Place, double[]> columns = new HashMap<>();

    /** {@code model} has the network as the fit has it, and {@code movedBefore} the controls that are known to move. {@code startIsUnsure} says that a baseline may have taken up a wrong first position. */
    ControlDirections(
            ControlCatalog catalog,
            MeasurementModel model,
            MeanResiduals residuals,
            double[] state,
            Set<Place> movedBefore,
            boolean startIsUnsure) {
        this.startIsUnsure = startIsUnsure;
        this.catalog = catalog;

        this.model = model;
        this.residuals = residuals;
        this.state = state;
        this.movedBefore = movedBefore;
    }

    double position(Place place) {
        return positions.getOrDefault(place, model.position(place.kind(), place.element()));
    }

    void setPosition(Place place, double position) {
        positions.put(place, position);
    }

    /** Returns the whitened residuals that a move of 1 leaves in one frame. Callers must not change them. */
    double[] column(Place place) {
        return columns.computeIfAbsent(
                place, key -> residuals.column(direction(place).times(1, residuals.meters())));
    }

    private Direction direction(Place place) {
        return directions.computeIfAbsent(place, key -> model.direction(place.kind(), place.element(), state));
    }

    /** Returns the product of a control's column with a vector of residuals. It needs only the control's own few meters. */
    double product(Place place, double[] whitenedResiduals) {
        Direction direction = direction(place);
        double sum = 0;
        for (int index = 0; index < direction.meters().length; index++) {
            int meter = direction.meters()[index];
            sum += direction.slopes()[index] * residuals.root(meter) * whitenedResiduals[meter];
        }
        return sum;
    }

    Control at(Place place) {
        return catalog.at(place);
    }

    /**
     * Returns the controls that are estimated together: all taps, and the phase shifters that are known as such. At the start
     * the shunts are among them, and there may be any that moves. Later, some must be known to.
     */
    List<Place> forJointEstimate(boolean atStart) {
        if (!atStart
                && movedBefore.stream()
                                .filter(place -> place.kind() == Control.Kind.TAP)
                                .count()
                        < 2) {
            return List.of();
        }
        return catalog.all().stream()
                .filter(place -> catalog.at(place).step() > 0
                        && !catalog.positionMeters().containsKey(place))
                .filter(place ->
                        place.kind() == Control.Kind.SHUNT ? atStart : costOfMove(place) < UNSTATED_SHIFTER_COST)
                .filter(this::isSeen)
                .sorted(Comparator.comparingDouble(
                        place -> -length(place) * catalog.at(place).step()))
                .limit(MAX_JOINT_CONTROLS)
                .toList();
    }

    double length(Place place) {
        return Math.sqrt(Math.max(0, product(place, column(place))));
    }

    /** Returns whether a move within its range could show in the residuals. */
    boolean isSeen(Place place) {
        double span = catalog.at(place).step() * (place.kind() == Control.Kind.SHUNT ? 1 : MAX_ROUTINE_STEPS);
        double size = span == 0 ? ANY_MOVE : span;
        // The residuals are never longer than the weighted direction, and that takes no solve to find.
        Direction direction = direction(place);
        double squares = IntStream.range(0, direction.meters().length)
                .mapToDouble(index -> Math.pow(
                        direction.slopes()[index] * residuals.root(direction.meters()[index]), 2))
                .sum();
        return Math.sqrt(squares) * size > MIN_SEEN_MOVE && length(place) * size > MIN_SEEN_MOVE;
    }

    /** Returns the controls at the buses of some meters, in the order of those meters. */
    Stream<Place> near(int[] meters) {
        return Arrays.stream(meters)
                .flatMap(model.layout()::busesOf)
                .distinct()
                .boxed()
                .flatMap(catalog::atBus)
                .distinct();
    }

    /** Returns how much less likely than the most routine move it is that this control has moved, in nats. */
    double costOfMove(Place place) {
        if (movedBefore.contains(place)) {
            return KNOWN_MOVE_COST;
        }
        boolean unlikelyShifter =
                place.kind() == Control.Kind.SHIFT && !catalog.isStated(place) && position(place) == 0;
        return unlikelyShifter ? UNSTATED_SHIFTER_COST : FIRST_MOVE_COST;
    }

    /**
     * Returns how much less likely a move is for its size, in nats. A shunt that is between its steps is ruled out,
     * because a false reading leaves just the same residuals and only the size tells the two apart.
     */
    double costOfSize(ControlSearch.Candidate candidate, Hypothesis.Move move) {
        Control control = catalog.at(candidate.place());
        double nearest = nearest(candidate, move);
        boolean unknown = candidate.prior() == ControlSearch.Prior.UNKNOWN;
        if (control.kind() == Control.Kind.SHUNT) {
            return isFree(candidate) || isAtStep(move, nearest, candidate.from()) ? 0 : Double.POSITIVE_INFINITY;
        }
        if (!(Math.abs(move.position() - candidate.from()) < MAX_MOVE)
                || (control.kind() == Control.Kind.TAP && move.position() < MAX_MOVE)) {
            return Double.POSITIVE_INFINITY;
        }
        boolean inRange = Math.abs(move.position() - nearest) <= control.step() + ROUNDING_ERRORS * move.error();
        double steps = (Math.abs(move.position() - candidate.from()) - move.error()) / control.step();
        return !inRange
                ? MAX_SIZE_COST
                : unknown ? 0 : Math.min(MAX_SIZE_COST, COST_OF_A_STEP * Math.max(0, steps - 1));
    }

    /** If a shunt's first position is unsure, it may take one step from wherever the model has it. */
    private double nearest(ControlSearch.Candidate candidate, Hypothesis.Move move) {
        Control control = catalog.at(move.place());
        double stated = control.nearest(move.position());
        double stepped = candidate.from() + Math.copySign(control.step(), move.position() - candidate.from());
        boolean unsure = startIsUnsure && control.kind() == Control.Kind.SHUNT && move.since() > CONTROL_START_FRAMES;
        return unsure && Math.abs(stepped - move.position()) < Math.abs(stated - move.position()) ? stepped : stated;
    }

    /** A shunt that has been found between its steps may be anywhere, until it is back at one. */
    private boolean isFree(ControlSearch.Candidate candidate) {
        double present = position(candidate.place());
        return candidate.prior() == ControlSearch.Prior.UNKNOWN
                && catalog.at(candidate.place()).nearest(present) != present;
    }

    /** Held values and small model errors do not average out, so on an operated grid the error has a floor. */
    private boolean isAtStep(Hypothesis.Move move, double step, double from) {
        double error = Math.max(move.error(), move.steadyError());
        return step != from
                && Math.abs(move.position() - step)
                        <= ROUNDING_ERRORS * error + SHUNT_TOLERANCE * Math.abs(step - from);
    }

    /** Returns a move that ends at the nearest step, if the evidence allows that. */
    Hypothesis.Move rounded(ControlSearch.Candidate candidate, Hypothesis.Move move) {
        double nearest = nearest(candidate, move);
        boolean fits =
                Math.abs(move.position() - nearest) <= SNAPPING_ERRORS * Math.max(move.error(), move.steadyError())
                        || (move.place().kind() == Control.Kind.SHUNT && isAtStep(move, nearest, candidate.from()));
        return fits
                ? new Hypothesis.Move(
                        move.place(),
                        nearest,
                        move.since(),
                        move.error(),
                        move.steadyError(),
                        move.evidence(),
                        move.lookalike())
                : move;
    }

    /** Returns whether a move is of the few steps that a control makes in routine operation. */
    boolean isRoutine(Hypothesis.Move move, double from) {
        return move.place().kind() == Control.Kind.SHUNT
                || Math.abs(move.position() - from)
                        <= MAX_ROUTINE_STEPS * catalog.at(move.place()).step() + move.error();
    }
}
