package org.gridvigil.internal.estimation;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.Grid;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Site;

/**
 * Keeps the rows of a fit that are nearly exact from swamping the others.
 *
 * <p>A row adds (length / σ)² to the gain matrix, and the length of a power's row is the admittance of its branches.
 * Beside a closed coupler that is a million. With a tiny σ as well, what all other meters say of those buses is lost in
 * the rounding of that one entry. Immutable.
 */
public final class RowWeights {
    /**
     * An equation's σ over that of the best power meter at its bus. The tests lose under 1% of what an exact equation
     * would give. With more weight, a factor of the gain matrix could not be reused from frame to frame.
     */
    static final double EQUATION_SIGMA_SHARE = 0.05;

    /**
     * The largest length / σ of a row, over that of a usual row. The gain matrix is damped by 1e-14 of each diagonal
     * entry, so this keeps the damping at 1e-4 of what a usual meter adds.
     */
    private static final double MAX_PRECISION_RATIO = 1e5;

    /** A meter whose σ is below this share of the usual one stands for an equation. Real meters differ by less. */
    private static final double TINY_SIGMA_SHARE = 0.02;

    /** The quantile of the power meters' σ that is usual. It is high, because half of the columns may be zeros. */
    private static final double USUAL_QUANTILE = 0.75;

    /** Per unit. A branch with less impedance is a switch, and says nothing of the usual branch. */
    private static final double SWITCH_IMPEDANCE = 1e-5;

    /** Per unit: the least that a {@link Meter} takes. */
    private static final double MIN_SIGMA = 1e-9;

    private final Grid grid;
    private final double usualSigma;
    private final double usualAdmittance;

    /** For each bus, the least σ of the real power meters that see its branches or its injection. */
    private final double[] bestSigmas;

    public RowWeights(Grid grid, List<Meter> meters) {
        this.grid = grid;
        usualAdmittance = quantile(
                grid.branches().stream()
                        .mapToDouble(RowWeights::admittance)
                        .filter(admittance -> admittance < 1 / SWITCH_IMPEDANCE),
                0.5);
        boolean hasPowers = meters.stream().anyMatch(RowWeights::isPower);
        // With no power meters, the currents or the voltages give the scale.
        usualSigma = quantile(
                meters.stream()
                        .filter(meter ->
                                hasPowers ? isPower(meter) : !meter.quantity().isSetting())
                        .mapToDouble(Meter::sigma),
                USUAL_QUANTILE);
        bestSigmas = new double[grid.buses().size()];
        Arrays.fill(bestSigmas, usualSigma);
        for (Meter meter : meters) {
            if (isPower(meter) && !isTiny(meter)) {
                Site site = meter.site();
                int far = site.onBranch() ? grid.branches().get(site.branch()).other(site.bus()) : site.bus();
                bestSigmas[site.bus()] = Math.min(bestSigmas[site.bus()], meter.sigma());
                bestSigmas[far] = Math.min(bestSigmas[far], meter.sigma());
            }
        }
    }

    /** Returns the meters, with each tiny σ raised as far as the gain matrix needs. */
    public static List<Meter> limit(Grid grid, List<Meter> meters) {
        return meters.stream().map(new RowWeights(grid, meters)::limit).toList();
    }

    Meter limit(Meter meter) {
        return isTiny(meter) && meter.sigma() < leastSigma(meter.site())
                ? meter.withSigma(leastSigma(meter.site()))
                : meter;
    }

    /** Returns whether a meter is a user's own column of zeros, whose weight needs no limit. */
    boolean actsAsEquation(Meter meter) {
        return isTiny(meter) && meter.sigma() >= leastSigma(meter.site());
    }

    /** Returns the σ that gives an equation its weight. */
    double sigmaOfEquation(Site site) {
        return Math.max(MIN_SIGMA, Math.max(EQUATION_SIGMA_SHARE * bestSigmas[site.bus()], leastSigma(site)));
    }

    // length / σ ≤ ratio · usual length / usual σ, but a row never needs less weight than a usual meter has
    private double leastSigma(Site site) {
        double length = (site.onBranch() ? List.of(site.branch()) : grid.branchesAt(site.bus()))
                .stream()
                        .map(grid.branches()::get)
                        .mapToDouble(RowWeights::admittance)
                        .sum();
        return usualSigma * Math.min(1, length / (MAX_PRECISION_RATIO * usualAdmittance));
    }

    private boolean isTiny(Meter meter) {
        return isPower(meter) && meter.sigma() < TINY_SIGMA_SHARE * usualSigma;
    }

    private static boolean isPower(Meter meter) {
        return meter.quantity() == Quantity.ACTIVE_POWER || meter.quantity() == Quantity.REACTIVE_POWER;
    }

    private static double admittance(Branch branch) {
        double impedance =
                Math.hypot(branch.model().resistance(), branch.model().reactance());
        return 1 / Math.max(MeasurementModel.MIN_IMPEDANCE, impedance);
    }

    private static double quantile(DoubleStream values, double share) {
        double[] sorted = values.sorted().toArray();
        return sorted.length == 0 ? 1 : sorted[(int) (share * sorted.length)];
    }
}
