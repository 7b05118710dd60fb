package org.gridvigil.internal.estimation;

import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.gridvigil.detect.Baseline;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.Grid;
import org.gridvigil.meter.Meter;

/**
 * A set-up with the corrections of its baseline applied to the branches and to the meters' noise. It also corrects raw
 * readings for each meter's offset and gain. Immutable.
 */
public final class CorrectedSetup {
    private final Setup setup;
    private final double[] offsets;
    private final double[] gains;

    public CorrectedSetup(Setup stated) {
        Baseline baseline = stated.baseline().orElse(null);
        List<Meter> known = baseline == null ? List.of() : stated.meters();
        offsets = known.stream()
                .mapToDouble(meter -> Objects.requireNonNull(baseline).of(meter).offset())
                .toArray();
        gains = known.stream()
                .mapToDouble(meter -> Objects.requireNonNull(baseline).of(meter).gain())
                .toArray();
        setup = baseline == null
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

    /** Takes each meter's offset and gain out of a row. */
    public void apply(double[] row) {
        for (int meter = 0; meter < offsets.length; meter++) {
            row[meter] = (row[meter] - offsets[meter]) / gains[meter];
        }
    }

    /** Returns what a meter reads for a true value. */
    public double raw(int meter, double value) {
        return offsets.length == 0 ? value : gains[meter] * value + offsets[meter];
    }
}
