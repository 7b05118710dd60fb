package org.gridvigil.internal.vigil.residual;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gridvigil.detect.Archive;
import org.gridvigil.grid.Control;
import org.gridvigil.internal.estimation.FittedState;
import org.gridvigil.internal.estimation.Frame;
import org.gridvigil.internal.estimation.InjectionEvidence;
import org.gridvigil.internal.estimation.LoadSearch;
import org.gridvigil.internal.estimation.ZeroInjectionCheck;
import org.gridvigil.internal.model.Controls;
import org.gridvigil.internal.model.Layout;
import org.jspecify.annotations.Nullable;

/**
 * Leaves a zero injection out of the fit while the meters agree that power is drawn at its bus, so that none of them is
 * accused. That is a new load, a fault, or a coordinated attack that overlooked the bus. To leave an equation out costs
 * little, so it is done early. It is reported only if it lasts.
 */
public final class UnexpectedLoads {
    /**
     * The weights of the newest frame in the means that are tested. The first sees a large load at once. The last sees
     * half a standard deviation, which is the least that a meter's own test is tuned to.
     */
    private static final double[] RATES = {1, 1.0 / 6, 1.0 / 48};

    /** After a search that found no load, the next waits until the score has grown by this factor. */
    private static final double SEARCH_GROWTH = 1.15;

    /** That limit falls by this factor with each frame, so a steady score is searched again every 15 frames. */
    private static final double SEARCH_DECAY = 0.99;

    /** A wrong equation can spoil every meter around its bus. Fewer gross errors than this are the meters' own. */
    private static final int MIN_SPOILED_METERS = 3;

    /** Per unit. Switching moves a voltage by less, and must be left for identification to explain. */
    private static final double MIN_FAULT_SAG = 0.1;

    /** Buses at which an injection appeared together. {@code key} tells it from all others. */
    public record Load(long key, long onset, List<String> buses) {}

    private final FittedState fit;
    private final Layout layout;
    private final int framesPerStep;
    private final double[][] means;
    private final double[] searchedScores = new double[RATES.length];
    private final List<SuspendedBus> suspended = new ArrayList<>();
    private @Nullable List<Control> controls;
    private long lastFrame;

    /** Takes a view of the last fit. */
    UnexpectedLoads(FittedState fit, int framesPerStep) {
        this.framesPerStep = framesPerStep;
        this.fit = fit;
        layout = fit.model().layout();
        means = new double[RATES.length][hasEquations() ? layout.meters() : 0];
    }

    private boolean hasEquations() {
        return layout.firstEquation() < layout.meters();
    }

    /** The first frames are the screen's to check. Taps and steady errors are not known yet, and could pass for loads. */
    private boolean isWatching() {
        return hasEquations() && lastFrame >= ZeroInjectionCheck.CHECKED_ROWS;
    }

    /** Takes the suspended equations out of a frame. Their readings stay 0, so that their residuals show the load. */
    void leaveOut(Frame readings) {
        for (int index = 0; index < suspended.size(); index++) {
            for (int row : suspended.get(index).rows()) {
                readings.counts()[row] = 0;
            }
        }
    }

    /** Suspends the equations that the last fit contradicts, and returns whether the frame must be fitted again. */
    boolean suspendContradicted(Frame readings) {
        long frame = lastFrame + 1;
        for (int scale = 0; scale < RATES.length && isWatching(); scale++) {
            if (!isDue(scale)) {
                continue;
            }
            BitSet found = LoadSearch.find(layout, evidence(scale));
            if (!found.isEmpty()) {
                suspend(found, frame, Math.max(1, frame + 1 - Math.round(1 / RATES[scale])));
                leaveOut(readings);
                return true;
            }
        }
        return false;
    }

    /** Returns whether wrong equations may be what spoiled a fit. A robust fit that rejects few meters has its cause. */
    boolean mayBeGross(boolean converged) {
        return isWatching()
                && !layout.kind().isLinear()
                && (!converged
                        || IntStream.range(0, layout.firstEquation())
                                        .filter(meter ->
                                                Math.sqrt(fit.weights()[meter]) * Math.abs(fit.residuals()[meter])
                                                        > InjectionEvidence.MIN_SCORE)
                                        .count()
                                >= MIN_SPOILED_METERS);
    }

    /**
     * Takes a fit with no equations. If the meters agree in it, and show a fault with an injection at some buses, it suspends their
     * equations and returns true.
     *
     * @param inUse the equations that the frame had
     */
    boolean suspendLoaded(IntPredicate inUse) {
        Set<Integer> loaded = IntStream.range(layout.firstEquation(), layout.meters())
                .filter(inUse)
                .filter(row -> Math.abs(fit.residuals()[row])
                        > InjectionEvidence.MIN_SCORE * Math.sqrt(fit.gain().fitVariance(row)))
                .mapToObj(row -> layout.site(row).bus())
                .collect(Collectors.toSet());
        if (loaded.isEmpty()
                || !hasSag()
                || IntStream.range(0, layout.firstEquation())
                        .anyMatch(meter -> InjectionEvidence.score(fit.gain(), meter, fit.residuals()[meter], 1)
                                > InjectionEvidence.MIN_SCORE)) {
            return false;
        }
        BitSet equations = new BitSet();
        IntStream.range(layout.firstEquation(), layout.meters())
                .filter(row ->
                        inUse.test(row) && loaded.contains(layout.site(row).bus()))
                .forEach(equations::set);
        suspend(equations, lastFrame + 1, lastFrame + 1);
        return true;
    }

    private boolean hasSag() {
        return IntStream.range(layout.buses(), layout.states())
                .anyMatch(state -> fit.acceptedState()[state] - fit.state()[state] > MIN_FAULT_SAG);
    }

    private boolean isDue(int scale) {
        double largest = 0;
        for (int row = layout.firstEquation(); row < layout.meters(); row++) {
            largest = Math.max(largest, InjectionEvidence.score(fit.gain(), row, mean(scale, row), frames(scale)));
        }
        boolean inDoubt = largest > InjectionEvidence.MIN_SCORE;
        boolean due = inDoubt && largest > SEARCH_GROWTH * searchedScores[scale];
        searchedScores[scale] = due ? largest : inDoubt ? SEARCH_DECAY * searchedScores[scale] : 0;
        return due;
    }

    // A mean with rate λ has the variance of (2 − λ)/λ frames.
    private static double frames(int scale) {
        return (2 - RATES[scale]) / RATES[scale];
    }

    /** Returns a row's mean residual, with the last fit as its newest frame. */
    private double mean(int scale, int row) {
        double residual = fit.weights()[row] == 0 ? 0 : fit.residuals()[row];
        return means[scale][row] + RATES[scale] * (residual - means[scale][row]);
    }

    private InjectionEvidence evidence(int scale) {
        double[] mean = new double[layout.meters()];
        Arrays.setAll(mean, row -> mean(scale, row));
        return new InjectionEvidence(fit, this::controls, mean, frames(scale));
    }

    private List<Control> controls() {
        controls = controls == null ? Controls.of(layout.grid(), layout.kind()) : controls;
        return controls;
    }

    private void suspend(BitSet equations, long frame, long onset) {
        equations.stream()
                .boxed()
                .collect(Collectors.groupingBy(row -> layout.site(row).bus(), TreeMap::new, Collectors.toList()))
                .values()
                .forEach(rows -> suspended.add(new SuspendedBus(
                        rows.stream().mapToInt(Integer::intValue).toArray(), frame, onset)));
        Arrays.stream(means).forEach(mean -> Arrays.fill(mean, 0));
        Arrays.fill(searchedScores, 0);
    }

    /** Takes a frame's final fit. */
    void endFrame(long frame, boolean converged) {
        lastFrame = frame;
        if (!converged || !isWatching()) {
            return;
        }
        // The first mean is the newest frame alone, and needs no memory.
        for (int scale = 1; scale < RATES.length; scale++) {
            for (int row = 0; row < means[scale].length; row++) {
                means[scale][row] = mean(scale, row);
            }
        }
        if (!suspended.isEmpty()) {
            suspended.removeIf(bus -> bus.follow(fit, framesPerStep));
        }
    }

    /** Returns the loads that have lasted. Their keys are negative, and so differ from those that tracking gives out. */
    List<Load> lasting() {
        if (suspended.isEmpty()) {
            return List.of();
        }
        return suspended.stream()
                .filter(SuspendedBus::isReported)
                .collect(Collectors.groupingBy(SuspendedBus::suspendedAt, TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(group -> new Load(
                        -group.get(0).suspendedAt(),
                        group.get(0).onset(),
                        layout.busIds(group.stream()
                                .map(bus -> layout.site(bus.rows()[0]).bus())
                                .toList())))
                .toList();
    }

    /** Saves or restores the means and the suspended buses. */
    void archive(Archive archive) {
        archive.section("unexpected-loads", 1, version -> {
            Arrays.stream(means).skip(1).forEach(archive::keep);
            archive.keep(searchedScores);
            lastFrame = archive.keep(lastFrame);
            archive.keepAll(suspended, () -> new SuspendedBus(new int[0], 0, 0), bus -> bus.archive(archive));
        });
    }
}
