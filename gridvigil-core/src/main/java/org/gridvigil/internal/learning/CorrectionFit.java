package org.gridvigil.internal.learning;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Control;
import org.gridvigil.internal.learning.Parameter.Kind;
import org.gridvigil.internal.model.Direction;
import org.gridvigil.internal.model.Place;
import org.gridvigil.internal.sparse.RowPattern;
import org.gridvigil.meter.Meter;

/**
 * Gauss-Newton steps Δ for the parameters p. Each minimises Σₖ ‖r̄ₖ − HₖΔxₖ − JₖΔ‖²_W + ‖(p + Δ)/prior‖² over the
 * operating points k. Here r̄ is the mean residual, x the state and the positions of the moving controls, and H and J
 * the Jacobians in those and in the parameters. The priors of gross errors are left out.
 *
 * <p>The fit corrects the meters and branches that cause the residuals, and does not just subtract the mean residuals.
 * So the result also holds at loads and topologies that the history never had. Not thread-safe.
 */
final class CorrectionFit {
    /**
     * The prior standard deviation of an angle's offset, in radians. It is a PMU's allowed total vector error of 1%.
     */
    private static final double ANGLE_PRIOR = 0.01;

    /** Standard deviations of a reading. No mean is more exact, because a linearised model is not. */
    private static final double MIN_MEAN_ERROR = 0.03;

    /** The same while gross errors still distort the states at which it is linearised. */
    private static final double ROUGH_MEAN_ERROR = 0.5;

    /** The same as a share of the stated σ, for a history with almost no noise. */
    private static final double MIN_MEAN_ERROR_OF_STATED = 0.003;

    /** The least and the largest share by which a step changes a branch's value. It must stay positive. */
    private static final double MIN_STEP = -0.7;

    private static final double MAX_STEP = 3;

    /** The same for a ratio. It is the usual range of a tap changer to one side. */
    private static final double MAX_TAP_STEP = 0.1;

    /** The prior of a kind of parameter follows the errors that the history shows, within these factors. */
    private static final double MIN_PRIOR_FACTOR = 0.25;

    private static final double MAX_PRIOR_FACTOR = 3;

    /** The prior counts as this many parameters of exactly the usual size, so that a few cannot change it much. */
    private static final double PRIOR_WEIGHT = 5;

    private final Setup stated;
    private final Corrections corrections;
    private final NoiseLevels noise;
    private final ControlPaths paths;
    private final Map<Kind, Double> priorFactors = new EnumMap<>(Kind.class);
    private List<GrossErrors.Found> gross = List.of();
    private double largestStep = Double.POSITIVE_INFINITY;

    CorrectionFit(Setup stated, Corrections corrections, NoiseLevels noise, ControlPaths paths) {
        this.stated = stated;
        this.corrections = corrections;
        this.noise = noise;
        this.paths = paths;
    }

    /** Returns the gross errors that the last step found. */
    List<GrossErrors.Found> grossErrors() {
        return gross;
    }

    /** Returns the largest change of a gain or a branch's factor in the last step, as a share. */
    double largestStep() {
        return largestStep;
    }

    /** Takes one step. {@code settled} says that no large error is left to distort the sizes of the usual ones. */
    void improve(HistoryPass pass, List<OperatingPoint> points, EventWindows events, boolean settled) {
        JointProblem problem = new JointProblem(this::prior);
        Sensitivities sensitivities = new Sensitivities(pass.layout);
        for (OperatingPoint point : points) {
            Map<Integer, JointProblem.Row> rows =
                    addMeters(problem, pass, point, events, settled ? MIN_MEAN_ERROR : ROUGH_MEAN_ERROR);
            Sensitivities.Slopes slopes = (meter, parameter, slope) -> {
                JointProblem.Row row = rows.get(meter);
                if (row != null) {
                    row.add(parameter, slope);
                }
            };
            sensitivities.at(point, slopes);
            paths.unreported().forEach(control -> addControl(problem, point, control, rows, slopes));
        }
        JointProblem.Solution solution = problem.solve(corrections);
        GrossErrors errors = new GrossErrors(solution, this::prior, this::grossSize);
        gross = errors.found();
        largestStep = 0;
        for (int index = 0; index < solution.parameters.size(); index++) {
            Parameter parameter = solution.parameters.get(index);
            boolean negligible = parameter.kind().isUsuallyExact() && !errors.isGross(index);
            move(parameter, negligible ? 0 : errors.estimate(index) * prior(parameter));
        }
        if (settled) {
            List.of(Kind.OFFSET, Kind.GAIN, Kind.RESISTANCE, Kind.REACTANCE, Kind.CHARGING)
                    .forEach(kind -> adaptPrior(kind, solution.parameters, errors));
        }
    }

    private Map<Integer, JointProblem.Row> addMeters(
            JointProblem problem, HistoryPass pass, OperatingPoint point, EventWindows events, double leastError) {
        RowPattern pattern = pass.layout.pattern();
        int firstState = problem.newColumns(pass.layout.states());
        int[] members = point.rows();
        Map<Integer, JointProblem.Row> rows = new HashMap<>();
        for (int meter = 0; meter < pass.layout.meters(); meter++) {
            boolean isMeter = meter < noise.meters();
            int count = 0;
            double residuals = 0;
            double readings = 0;
            for (int member : members) {
                if (!Float.isNaN(pass.residuals[meter][member]) && !events.covers(meter, member)) {
                    count++;
                    residuals += pass.residuals[meter][member];
                    readings += isMeter ? pass.history.reading(member, meter) : 0;
                }
            }
            if (count == 0 || point.weight(meter) == 0) {
                continue;
            }
            double variance =
                    (Math.min(1, noise.longRunFactor(meter) / count) + leastError * leastError) / point.weight(meter)
                            + (isMeter
                                    ? Math.pow(
                                            MIN_MEAN_ERROR_OF_STATED
                                                    * stated.meters().get(meter).sigma(),
                                            2)
                                    : 0);
            JointProblem.Row row = problem.newRow(1 / variance, residuals / count);
            for (int entry = pattern.start(meter); entry < pattern.end(meter); entry++) {
                row.add(firstState + pattern.column(entry), point.model.jacobian()[entry]);
            }
            if (isMeter) {
                row.add(new Parameter(Kind.OFFSET, meter), 1);
                row.add(new Parameter(Kind.GAIN, meter), -readings / count);
            } else {
                row.add(new Parameter(Kind.LOAD, meter), -1);
            }
            rows.put(meter, row);
        }
        return rows;
    }

    /** A moving control has one more unknown at each operating point: the mean error of its estimated positions. */
    private void addControl(
            JointProblem problem,
            OperatingPoint point,
            Control control,
            Map<Integer, JointProblem.Row> rows,
            Sensitivities.Slopes slopes) {
        Place place = Place.of(control);
        Direction direction = point.model.direction(control.kind(), control.element(), point.state);
        double doubt = paths.doubt(place);
        int column = doubt == 0 ? -1 : problem.newColumns(1);
        if (doubt > 0) {
            problem.newRow(1 / (doubt * doubt), 0).add(column, 1);
        }
        double perUnit =
                control.kind() == Control.Kind.TAP ? point.model.position(control.kind(), control.element()) : 1;
        for (int index = 0; index < direction.meters().length; index++) {
            JointProblem.Row row = rows.get(direction.meters()[index]);
            if (row != null && doubt > 0) {
                row.add(column, direction.slopes()[index]);
            }
            if (paths.isCorrectable(place)) {
                slopes.add(
                        direction.meters()[index],
                        ControlPaths.parameter(place),
                        perUnit * direction.slopes()[index]);
            }
        }
    }

    private double prior(Parameter parameter) {
        Kind kind = parameter.kind();
        double usual = kind.usualSize * priorFactors.getOrDefault(kind, 1.0);
        if (!kind.isOfMeter()) {
            return usual;
        }
        Meter meter = stated.meters().get(parameter.element());
        if (meter.quantity().isAngle()) {
            return kind == Kind.GAIN ? 0 : Math.max(ANGLE_PRIOR, noise.usualSigma(parameter.element()));
        }
        return kind == Kind.GAIN ? usual : usual * offsetUnit(parameter.element());
    }

    private double offsetUnit(int meter) {
        return Math.max(noise.usualSigma(meter), stated.meters().get(meter).sigma());
    }

    private double grossSize(Parameter parameter) {
        return parameter.kind().grossSize * (parameter.kind() == Kind.OFFSET ? offsetUnit(parameter.element()) : 1);
    }

    /** The drop along a branch is linear in its impedance, so a step is a share of the value, and not its logarithm. */
    private void move(Parameter parameter, double target) {
        double present = corrections.of(parameter);
        double step = target - present;
        if (parameter.kind().isFactor()) {
            step = parameter.kind() == Kind.TAP
                    ? Math.max(-MAX_TAP_STEP, Math.min(MAX_TAP_STEP, step))
                    : Math.max(MIN_STEP, Math.min(MAX_STEP, step));
            largestStep = Math.max(largestStep, Math.abs(step));
            corrections.set(parameter, present + Math.log1p(step));
        } else {
            if (parameter.kind() == Kind.GAIN) {
                largestStep = Math.max(largestStep, Math.abs(step / (1 + target)));
            }
            corrections.set(parameter, target);
        }
    }

    // prior² ← prior² · Σ estimate² / Σ redundancy, which maximises the evidence (MacKay, 1992)
    private void adaptPrior(Kind kind, List<Parameter> parameters, GrossErrors errors) {
        double factor = priorFactors.getOrDefault(kind, 1.0);
        double squares = PRIOR_WEIGHT;
        double count = PRIOR_WEIGHT;
        for (int index = 0; index < parameters.size(); index++) {
            if (parameters.get(index).kind() == kind && !errors.isGross(index)) {
                squares += Math.pow(factor * errors.estimate(index), 2);
                count += errors.redundancy(index);
            }
        }
        priorFactors.put(kind, Math.max(MIN_PRIOR_FACTOR, Math.min(MAX_PRIOR_FACTOR, Math.sqrt(squares / count))));
    }
}
