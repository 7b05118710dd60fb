package org.gridvigil.internal.estimation;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.detect.Baseline;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.Grid;
import org.gridvigil.internal.model.Equations;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Site;

/**
 * A set-up with the corrections of its baseline applied to the branches and to the meters' noise. It also corrects raw
 * readings for each meter's offset and gain. Its rows are the stated meters, and then any {@linkplain Equations equations}. Immutable.
 */
public final class CorrectedSetup {
    private final Setup setup;
    private final double[] offsets;
    private final double[] gains;
    private final int firstEquation;

    /** Corrects a set-up, and adds no equations. */
    public CorrectedSetup(Setup stated) {
        this(stated, List.of());
    }

    /** Corrects a set-up, and adds an equation for each of some sites, such as those of {@link ZeroInjections#of}. */
    public CorrectedSetup(Setup stated, List<Site> equations) {
        Baseline baseline = stated.baseline().orElse(null);
        List<Meter> known = baseline == null ? List.of() : stated.meters();
        offsets = known.stream()
                .mapToDouble(meter -> Objects.requireNonNull(baseline).of(meter).offset())
                .toArray();
        gains = known.stream()
                .mapToDouble(meter -> Objects.requireNonNull(baseline).of(meter).gain())
                .toArray();
        firstEquation = stated.meters().size();
        Setup corrected = baseline == null
                ? stated
                : stated.toBuilder(
                                correct(
                                        stated.grid(),
                                        branch -> baseline.branches()
                                                .getOrDefault(
                                                        stated.grid().branchName(branch), Baseline.Correction.NONE)),
                                known.stream()
                                        .map(meter -> meter.withSigma(
                                                baseline.of(meter).sigma()))
                                        .toList())
                        .build();
        setup = withEquations(corrected, equations);
    }

    private static Setup withEquations(Setup setup, List<Site> sites) {
        Grid grid = setup.grid();
        RowWeights weights = new RowWeights(grid, setup.meters());
        List<Meter> equations = sites.stream()
                .map(site -> Equations.row(site, grid, weights.sigmaOfEquation(site)))
                .toList();
        Setup.Builder builder = setup.toBuilder(
                grid,
                Stream.concat(setup.meters().stream().map(weights::limit), equations.stream())
                        .toList());
        setup.baseline().ifPresent(baseline -> builder.baseline(withHabitsOf(equations, baseline)));
        return builder.build();
    }

    /** An equation has no history. It gets the habit of a perfect meter, so that later stages can treat all rows alike. */
    private static Baseline withHabitsOf(List<Meter> equations, Baseline baseline) {
        Map<String, Baseline.Habit> habits = new HashMap<>(baseline.meters());
        equations.forEach(
                row -> habits.put(row.id(), new Baseline.Habit(0, 1, row.sigma(), 0, Baseline.Residual.WHITE)));
        return new Baseline(habits, baseline.branches(), baseline.rows(), baseline.routine());
    }

    public static Grid correct(Grid grid, IntFunction<Baseline.Correction> corrections) {
        List<Branch> branches = IntStream.range(0, grid.branches().size())
                .mapToObj(index -> {
                    Branch branch = grid.branches().get(index);
                    return branch.withModel(corrections.apply(index).applyTo(branch.model()));
                })
                .toList();
        return new Grid(grid.name(), grid.baseMva(), grid.buses(), branches, grid.generators(), grid.controls());
    }

    public Setup setup() {
        return setup;
    }

    /**
     * Takes each meter's offset and gain out of a row, and fills in the readings of the equations. They are 0, or
     * missing if all meters' are.
     */
    public void apply(double[] row) {
        for (int meter = 0; meter < offsets.length; meter++) {
            row[meter] = (row[meter] - offsets[meter]) / gains[meter];
        }
        int present = 0;
        while (present < firstEquation && Double.isNaN(row[present])) {
            present++;
        }
        Arrays.fill(row, firstEquation, row.length, present < firstEquation ? 0 : Double.NaN);
    }

    /** Returns what a meter reads for a true value. */
    public double raw(int meter, double value) {
        return meter >= offsets.length ? value : gains[meter] * value + offsets[meter];
    }
}
