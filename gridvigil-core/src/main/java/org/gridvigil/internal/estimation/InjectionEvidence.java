package org.gridvigil.internal.estimation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.grid.Control;
import org.gridvigil.grid.Grid;
import org.gridvigil.grid.PiModel;
import org.gridvigil.internal.model.Direction;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.internal.sparse.GainMatrix;
import org.gridvigil.internal.sparse.Vectors;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Site;

/**
 * What the mean residuals of some frames say of the zero injections.
 *
 * <p>Any error along a known direction leaves a known pattern in the residuals. An equation is contradicted if the
 * pattern of a load at its bus is plainly there, and that of a wrong meter, tap, shunt or branch does not fit better.
 */
public final class InjectionEvidence {
    /** Standard deviations. A meter's own test needs about 7 to alarm, so a load is found before a meter is accused. */
    public static final double MIN_SCORE = 5.2;

    /** Another cause must gain this much more χ² than the load. Where nothing tells them apart, no meter is accused. */
    private static final double TIE = 6;

    /** The most meters that are tried as other causes. More than this are seldom wrong around one bus. */
    private static final int MAX_RIVAL_METERS = 8;

    /** A share of a pattern's squared length. Less is left only of a pattern that others have wholly explained. */
    private static final double MIN_REMAINDER = 1e-3;

    /** A smaller redundancy is rounding: nothing checks that row. */
    private static final double MIN_REDUNDANCY = 1e-6;

    /**
     * A share of the power that passes through the bus. Errors of a few per cent in gains and impedances can look like
     * a smaller load, so that counts only if the rest of the grid shows no such errors.
     */
    private static final double MODEL_ERROR_SHARE = 0.1;

    /** A share of a line's charging, which is often its least known value, and looks just like a reactive load. */
    private static final double CHARGING_ERROR_SHARE = 0.25;

    /** The grid shows no such errors if this share of the meters is within {@link #CLEAN_SCORE}. */
    private static final double CLEAN_SHARE = 0.9;

    /** Standard deviations. Noise alone keeps 97% of the meters within it. */
    private static final double CLEAN_SCORE = 2.2;

    private final FittedState fit;
    private final double frames;
    private final MeasurementModel model;
    private final Layout layout;
    private final GainMatrix gain;
    private final Supplier<List<Control>> controls;
    private final double[] state;
    private final double[] roots;
    private final double[] residuals;
    private final double[] whitened;

    /**
     * Takes the mean deviations of so many frames, with 0 where there is none.
     *
     * @param fit that of the last frame
     * @param controls all that may have moved
     */
    public InjectionEvidence(FittedState fit, Supplier<List<Control>> controls, double[] mean, double frames) {
        this(fit, fit.gain(), controls, mean, frames);
    }

    private InjectionEvidence(
            FittedState fit, GainMatrix gain, Supplier<List<Control>> controls, double[] mean, double frames) {
        this.fit = fit;
        this.gain = gain;
        this.controls = controls;
        this.frames = frames;
        model = fit.model();
        state = fit.state();
        layout = model.layout();
        roots = IntStream.range(0, mean.length)
                .mapToDouble(row -> Math.sqrt(gain.weight(row)))
                .toArray();
        residuals = mean.clone();
        gain.project(residuals);
        whitened = new double[mean.length];
        Arrays.setAll(whitened, row -> Math.sqrt(frames) * roots[row] * residuals[row]);
    }

    /** Returns the evidence as it would be if the fit had left some rows out. */
    InjectionEvidence without(BitSet rows) {
        double[] weights = new double[roots.length];
        Arrays.setAll(weights, row -> rows.get(row) ? 0 : gain.weight(row));
        GainMatrix reduced = layout.newGain();
        reduced.factor(model.jacobian(), weights);
        return new InjectionEvidence(fit, reduced, controls, residuals, frames);
    }

    /** Returns the size of a row's mean residual over so many frames, in its own standard deviations. */
    public static double score(GainMatrix gain, int row, double mean, double frames) {
        double redundancy = gain.weight(row) == 0 ? 0 : gain.redundancy(row);
        return redundancy < MIN_REDUNDANCY ? 0 : Math.abs(mean) * Math.sqrt(frames * gain.weight(row) / redundancy);
    }

    double score(int row) {
        return score(gain, row, residuals[row], frames);
    }

    /** Returns the same for an equation that the fit has left out. */
    double scoreLeftOut(int equation) {
        return Math.abs(residuals[equation]) * Math.sqrt(frames / gain.fitVariance(equation));
    }

    /** Returns the χ² of all rows. */
    double squares() {
        return Vectors.dot(whitened, whitened);
    }

    boolean isUsed(int row) {
        return roots[row] > 0;
    }

    /** Returns whether any other row checks this one. */
    boolean isChecked(int row) {
        return isUsed(row) && gain.redundancy(row) >= MIN_REDUNDANCY;
    }

    /**
     * Returns the χ² that a few changes of the network near some buses explain. A moved tap or shifter, an open branch
     * and a split bus all change the flows of branches, and none of them makes power appear.
     */
    double gainOfNetworkChangesNear(List<Integer> buses, int changes) {
        Grid grid = layout.grid();
        List<double[]> patterns = new ArrayList<>();
        buses.forEach(bus -> patterns.addAll(controlsNear(bus, false)));
        buses.stream()
                .flatMap(bus -> withNeighbours(bus).stream())
                .flatMap(bus -> grid.branchesAt(bus).stream())
                .distinct()
                .forEach(branch -> Stream.of(Control.Kind.SHIFT, Control.Kind.TAP)
                        .forEach(kind -> patterns.add(patternOf(model.direction(kind, branch, state)))));
        double[] left = whitened.clone();
        List<double[]> all = new ArrayList<>(patterns);
        all.add(left);
        for (int count = 0; count < changes; count++) {
            remove(Collections.max(patterns, Comparator.comparingDouble(pattern -> gainOf(pattern, left))), all);
        }
        return squares() - Vectors.dot(left, left);
    }

    private Set<Integer> withNeighbours(int bus) {
        Grid grid = layout.grid();
        Set<Integer> buses = new TreeSet<>(List.of(bus));
        grid.branchesAt(bus)
                .forEach(branch -> buses.add(grid.branches().get(branch).other(bus)));
        return buses;
    }

    /** Returns whether a row's residual is more than noise, whatever the cause. */
    boolean isInDoubt(int row) {
        return score(row) > MIN_SCORE;
    }

    /** Returns the injection that the other rows give for an equation's bus, per unit. */
    private double injection(int equation) {
        return -residuals[equation] / gain.redundancy(equation);
    }

    /** Returns whether that injection is too large to come from small errors of gains and impedances. */
    boolean isBeyondModelErrors(int equation) {
        return Math.abs(injection(equation)) > modelError(equation);
    }

    /** Returns the largest injection that such errors can imitate. */
    private double modelError(int equation) {
        Site site = layout.site(equation);
        // Values that a deadband holds do not average out, so noise counts as that of one frame.
        double error = MIN_SCORE / Math.sqrt(gain.weight(equation) * gain.redundancy(equation));
        for (int branch : layout.grid().branchesAt(site.bus())) {
            PiModel line = layout.grid().branches().get(branch).model();
            // What enters also leaves, so the sum of the flows counts the power twice.
            error += MODEL_ERROR_SHARE * model.apparentFlow(branch, state) / 2;
            error += isReactive(site)
                    ? CHARGING_ERROR_SHARE
                            * Math.abs(line.fromShunt().susceptance()
                                    + line.toShunt().susceptance())
                    : 0;
        }
        return error;
    }

    /** Returns whether a load explains an equation's residual, and nothing else does so better. */
    boolean contradicts(int equation) {
        int bus = layout.site(equation).bus();
        boolean clean = isCleanWithLoadAt(bus);
        if (!clean && !isBeyondModelErrors(equation)) {
            return false;
        }
        double[] load = patternOf(equation);
        double[] left = whitened.clone();
        double firstSize = Vectors.dot(load, left);
        List<double[]> rivals = rivalsOf(equation, load);
        List<double[]> all = new ArrayList<>(rivals);
        List<double[]> moving = controlsNear(bus, clean);
        all.addAll(moving);
        all.addAll(List.of(load, left));
        moving.forEach(control -> remove(control, all));
        while (gainOf(load, left) > MIN_SCORE * MIN_SCORE) {
            double[] best = rivals.stream()
                    .max(Comparator.comparingDouble(rival -> gainOf(rival, left)))
                    .orElse(load);
            if (gainOf(best, left) <= gainOf(load, left) + TIE) {
                double shareLeft = Vectors.dot(load, left) / Vectors.dot(load, load) / firstSize;
                return clean || shareLeft * Math.abs(injection(equation)) > modelError(equation);
            }
            remove(best, all);
        }
        return false;
    }

    /** Returns the patterns of the rows that most resemble the load, and of a wrong flow on each branch at its bus. */
    private List<double[]> rivalsOf(int equation, double[] load) {
        int bus = layout.site(equation).bus();
        List<double[]> rivals = new ArrayList<>();
        IntStream.range(0, load.length)
                .filter(row -> isChecked(row) && load[row] * load[row] > MIN_REMAINDER * gain.redundancy(row))
                .filter(row -> !(layout.isEquation(row) && layout.site(row).bus() == bus))
                .boxed()
                .sorted(Comparator.comparingDouble(row -> -Math.abs(load[row] * whitened[row]) / gain.redundancy(row)))
                .limit(MAX_RIVAL_METERS)
                .forEach(row -> rivals.add(patternOf(row)));
        Control.Kind kind = isReactive(layout.site(equation)) ? Control.Kind.TAP : Control.Kind.SHIFT;
        for (int branch : layout.grid().branchesAt(bus)) {
            rivals.add(patternOf(model.direction(kind, branch, state)));
        }
        return rivals;
    }

    /**
     * Returns the patterns of the taps, phase shifts and shunts at a bus. They move all day, so they need no evidence.
     * On a grid that shows other errors, those of its neighbours count too, and any transformer may shift the phase.
     */
    private List<double[]> controlsNear(int bus, boolean clean) {
        Grid grid = layout.grid();
        Set<Integer> buses = clean ? Set.of(bus) : withNeighbours(bus);
        return controls.get().stream()
                .filter(control -> control.positions().size() > 1)
                .filter(control -> control.kind() == Control.Kind.SHUNT
                        ? buses.contains(control.element())
                        : buses.contains(grid.branches().get(control.element()).from())
                                || buses.contains(
                                        grid.branches().get(control.element()).to()))
                .filter(control -> !clean
                        || control.kind() != Control.Kind.SHIFT
                        || control.kind().statedIn(grid, control.element()) != 0
                        || grid.controls().contains(control))
                .map(control -> patternOf(model.direction(control.kind(), control.element(), state)))
                .toList();
    }

    private boolean isCleanWithLoadAt(int bus) {
        List<double[]> all = new ArrayList<>();
        Arrays.stream(layout.injectionsAt(bus))
                .filter(row -> layout.isEquation(row) && isChecked(row))
                .forEach(row -> all.add(patternOf(row)));
        List<double[]> loads = List.copyOf(all);
        double[] left = whitened.clone();
        all.add(left);
        loads.forEach(load -> remove(load, all));
        return isClean(left);
    }

    /** Returns whether the grid as a whole shows no errors of gains and impedances. */
    boolean isClean() {
        return isClean(whitened);
    }

    private boolean isClean(double[] left) {
        int[] meters = IntStream.range(0, layout.firstEquation())
                .filter(this::isChecked)
                .toArray();
        return Arrays.stream(meters)
                        .filter(row -> left[row] * left[row] < CLEAN_SCORE * CLEAN_SCORE * gain.redundancy(row))
                        .count()
                >= CLEAN_SHARE * meters.length;
    }

    private static boolean isReactive(Site site) {
        return site.quantity() == Quantity.REACTIVE_POWER;
    }

    private double[] patternOf(int row) {
        return patternOf(new Direction(new int[] {row}, new double[] {1}));
    }

    /** Returns the whitened residuals that an error along a direction leaves, with length 1, or zeros if it leaves none. */
    private double[] patternOf(Direction direction) {
        double[] pattern = new double[roots.length];
        double squares = 0;
        for (int index = 0; index < direction.meters().length; index++) {
            int row = direction.meters()[index];
            pattern[row] = direction.slopes()[index];
            squares += Math.pow(roots[row] * pattern[row], 2);
        }
        gain.project(pattern);
        Arrays.setAll(pattern, row -> pattern[row] * roots[row]);
        double remaining = Vectors.dot(pattern, pattern);
        double scale = remaining > MIN_REDUNDANCY * squares / 2 ? 1 / Math.sqrt(remaining) : 0;
        Arrays.setAll(pattern, row -> pattern[row] * scale);
        return pattern;
    }

    // An error along p lowers χ² by (p · u)² / (p · p).
    private static double gainOf(double[] pattern, double[] residuals) {
        double length = Vectors.dot(pattern, pattern);
        return length < MIN_REMAINDER ? 0 : Math.pow(Vectors.dot(pattern, residuals), 2) / length;
    }

    /** Takes out of each vector what a pattern explains. The pattern may be among them. */
    private static void remove(double[] pattern, List<double[]> vectors) {
        double[] removed = pattern.clone();
        double length = Vectors.dot(removed, removed);
        if (length >= MIN_REMAINDER) {
            vectors.forEach(vector -> Vectors.addScaled(vector, -Vectors.dot(removed, vector) / length, removed));
        }
    }
}
