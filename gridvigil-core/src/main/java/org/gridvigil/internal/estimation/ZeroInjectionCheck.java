package org.gridvigil.internal.estimation;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Control;
import org.gridvigil.internal.model.Controls;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.internal.model.StatusInputs;
import org.gridvigil.meter.Meter;
import org.jspecify.annotations.Nullable;

/**
 * Finds the zero injections that the first rows contradict. It has a fit of its own, so that such an equation is gone
 * before any test has seen its residuals. Not thread-safe.
 */
public final class ZeroInjectionCheck {
    /** Rows. They show a load of about one standard deviation of the meters' balance at its bus. */
    public static final int CHECKED_ROWS = 24;

    /** Each costs some twenty solves, so a large grid with many errors examines only its worst equations in a round. */
    private static final int MAX_EXAMINED = 32;

    /** An equation that another cause has explained is examined again when its score has grown by this factor. */
    private static final double REEXAMINED_GROWTH = 1.2;

    /** If more than half of the equations fail, and at least this many, the file's loads are wrong and none is kept. */
    private static final int MIN_GENERAL_FAILURES = 8;

    private final List<Meter> rows;
    private final Layout layout;
    private final MeasurementModel model;
    private final StatusInputs statuses;
    private final StateEstimator estimator;
    private final double[] weights;
    private final double[] sums;
    private final double[] examinedScores;
    private @Nullable List<Control> controls;
    private int summed;
    private int checked;

    /** Takes a corrected set-up with its equations. */
    public ZeroInjectionCheck(Setup setup) {
        rows = setup.meters();
        layout = new Layout(setup, Layout.Origin.SHARED_CLOCK);
        model = layout.newModel();
        statuses = new StatusInputs(model);
        estimator = new StateEstimator(model, rows);
        weights = new double[rows.size()];
        sums = new double[rows.size()];
        examinedScores = new double[rows.size()];
    }

    /** Returns whether it has seen all the rows that it needs. */
    public boolean isDone() {
        return checked >= CHECKED_ROWS;
    }

    /**
     * Takes a corrected row, and returns the equations that it and the earlier ones contradict. Their readings become
     * NaN in this row, and the caller must keep them so in later ones.
     */
    public BitSet add(double[] row) {
        BitSet contradicted = new BitSet();
        statuses.switched().clear();
        statuses.apply(row);
        if (!statuses.switched().isEmpty()) {
            Arrays.fill(sums, 0);
            summed = 0;
        }
        if (IntStream.range(layout.firstEquation(), row.length).allMatch(equation -> Double.isNaN(row[equation]))) {
            return contradicted;
        }
        checked++;
        while (fit(row)) {
            double[] mean = new double[sums.length];
            Arrays.setAll(mean, index -> (sums[index] + deviation(index)) / (summed + 1));
            BitSet found = examine(new InjectionEvidence(estimator, this::controls, mean, summed + 1));
            if (found.isEmpty()) {
                Arrays.setAll(sums, index -> sums[index] + deviation(index));
                summed++;
                estimator.accept();
                break;
            }
            found.stream().forEach(equation -> row[equation] = Double.NaN);
            contradicted.or(found);
            Arrays.fill(examinedScores, 0);
        }
        return contradicted;
    }

    /** Most runs never doubt an equation, so the controls are listed on first use. */
    private List<Control> controls() {
        controls = controls == null ? Controls.of(layout.grid(), layout.kind()) : controls;
        return controls;
    }

    private boolean fit(double[] row) {
        Arrays.setAll(
                weights,
                index -> layout.isModelled(index) && !Double.isNaN(row[index])
                        ? 1 / rows.get(index).variance()
                        : 0);
        estimator.revert();
        return estimator.fit(row, weights) || estimator.fitRobustly(row, weights) || estimator.fitAfresh(row, weights);
    }

    private double deviation(int index) {
        return estimator.weights()[index] == 0 ? 0 : estimator.residuals()[index];
    }

    private BitSet examine(InjectionEvidence evidence) {
        List<Integer> inDoubt = equations()
                .filter(evidence::isInDoubt)
                .boxed()
                .sorted(Comparator.comparingDouble(equation -> -evidence.score(equation)))
                .toList();
        BitSet found = new BitSet();
        long failed = inDoubt.stream().filter(evidence::isBeyondModelErrors).count();
        if (failed >= MIN_GENERAL_FAILURES
                && 2 * failed > equations().filter(evidence::isChecked).count()) {
            equations().filter(equation -> weights[equation] != 0).forEach(found::set);
            return found;
        }
        List<Integer> due = inDoubt.stream()
                .filter(equation -> evidence.score(equation) > REEXAMINED_GROWTH * examinedScores[equation])
                .sorted(Comparator.comparing(equation -> !evidence.isBeyondModelErrors(equation)))
                .limit(MAX_EXAMINED)
                .toList();
        for (int equation : due) {
            examinedScores[equation] = evidence.score(equation);
            if (evidence.contradicts(equation)) {
                // A load draws both kinds of power, even if only one shows yet.
                Arrays.stream(layout.injectionsAt(layout.site(equation).bus()))
                        .filter(row -> layout.isEquation(row) && weights[row] != 0)
                        .forEach(found::set);
            }
        }
        return found;
    }

    private IntStream equations() {
        return IntStream.range(layout.firstEquation(), layout.meters());
    }

    public void archive(Archive archive) {
        archive.section("zero-injection-check", 1, version -> {
            summed = archive.keep(summed);
            checked = archive.keep(checked);
            archive.keep(sums);
            archive.keep(examinedScores);
            model.archive(archive);
            statuses.archive(archive);
            estimator.archive(archive);
        });
    }
}
