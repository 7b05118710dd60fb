package org.gridvigil.internal.estimation;

import static org.gridvigil.internal.estimation.ErrorPatterns.MIN_REDUNDANCY;
import static org.gridvigil.internal.estimation.ErrorPatterns.MIN_REMAINDER;
import static org.gridvigil.internal.estimation.ErrorPatterns.gainOf;
import static org.gridvigil.internal.estimation.ErrorPatterns.remove;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gridvigil.grid.Control;
import org.gridvigil.grid.PiModel;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.internal.sparse.GainMatrix;
import org.gridvigil.internal.sparse.Vectors;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Site;

/**
 * What the mean residuals of some frames say of the zero injections.
 *
 * <p>An equation is contradicted if the {@linkplain ErrorPatterns pattern}
 * of a load at its bus is plainly there, and that of a wrong meter, tap, shunt or branch does not fit better.
 */
public final class InjectionEvidence {
    /** Standard deviations. A meter's own test needs about 7 to alarm, so a load is found before a meter is accused. */
    public static final double MIN_SCORE = 5.2;

    /** Another cause must gain this much more χ² than the load. Where nothing tells them apart, no meter is accused. */
    private static final double TIE = 6;

    /** The most meters that are tried as other causes. More than this are seldom wrong around one bus. */
    private static final int MAX_RIVAL_METERS = 8;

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
    private final ErrorPatterns patterns;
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
        patterns = new ErrorPatterns(fit, gain, controls);
        residuals = mean.clone();
        gain.project(residuals);
        whitened = new double[mean.length];
        Arrays.setAll(whitened, row -> Math.sqrt(frames) * patterns.root(row) * residuals[row]);
    }

    /** Returns the evidence as it would be if the fit had left some rows out. */
    InjectionEvidence without(BitSet rows) {
        double[] weights = new double[residuals.length];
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
        return patterns.root(row) > 0;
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
        List<double[]> moves = patterns.ofNetworkChangesNear(buses);
        double[] left = whitened.clone();
        List<double[]> all = new ArrayList<>(moves);
        all.add(left);
        for (int count = 0; count < changes; count++) {
            remove(Collections.max(moves, Comparator.comparingDouble(pattern -> gainOf(pattern, left))), all);
        }
        return squares() - Vectors.dot(left, left);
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
        double[] load = patterns.ofRow(equation);
        double[] left = whitened.clone();
        double firstSize = Vectors.dot(load, left);
        List<double[]> rivals = rivalsOf(equation, load);
        List<double[]> all = new ArrayList<>(rivals);
        List<double[]> moving = patterns.ofControlsNear(bus, clean);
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
                .forEach(row -> rivals.add(patterns.ofRow(row)));
        Control.Kind kind = isReactive(layout.site(equation)) ? Control.Kind.TAP : Control.Kind.SHIFT;
        for (int branch : layout.grid().branchesAt(bus)) {
            rivals.add(patterns.ofChange(kind, branch));
        }
        return rivals;
    }

    private boolean isCleanWithLoadAt(int bus) {
        List<double[]> all = new ArrayList<>();
        Arrays.stream(layout.injectionsAt(bus))
                .filter(row -> layout.isEquation(row) && isChecked(row))
                .forEach(row -> all.add(patterns.ofRow(row)));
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
}
