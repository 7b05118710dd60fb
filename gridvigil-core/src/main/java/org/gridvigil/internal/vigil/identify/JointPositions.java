package org.gridvigil.internal.vigil.identify;

import static org.gridvigil.internal.vigil.identify.IdentificationTuning.DROPPED_VARIANCE;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_JOINT_BAD_METERS;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_MOVE;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MAX_ROUNDED_ERROR;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MIN_RIVAL_SIGMAS;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.ROUNDING_ERRORS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.gridvigil.grid.Control;
import org.gridvigil.internal.model.Place;
import org.gridvigil.internal.sparse.Vectors;

/**
 * Estimates the positions of many controls at once. When all taps between two voltage levels are a little off, no single
 * one explains anything, so a search that moves one at a time stays where it is.
 *
 * <p>The moves x have a Gaussian prior Λ, so with the residuals A x that they leave, x = C Aᵀu and C = (AᵀA + Λ⁻¹)⁻¹. Meters
 * that are plainly wrong get an unknown error each, so that no control is moved to cover them.
 */
final class JointPositions {
    private final MeanResiduals residuals;
    private final ControlDirections controls;
    private final List<Place> places;
    private final double[] mean;
    private final double scale;
    private final double priorSteps;
    private final List<Integer> badMeters = new ArrayList<>();
    private final double[][] products;
    private DMatrixRMaj covariance = new DMatrixRMaj(0, 0);
    private double[] moves = new double[0];

    /**
     * Prepares the estimate from the mean residuals since a frame.
     *
     * @param priorSteps the standard deviation of each control's error, in steps
     */
    JointPositions(
            MeanResiduals residuals,
            ControlDirections controls,
            List<Place> places,
            double[] mean,
            long since,
            double priorSteps) {
        this.residuals = residuals;
        this.controls = controls;
        this.places = places;
        this.mean = mean;
        this.priorSteps = priorSteps;
        scale = residuals.scale(since);
        products = places.stream()
                .map(one -> places.stream()
                        .mapToDouble(other -> controls.product(other, controls.column(one)))
                        .toArray())
                .toArray(double[][]::new);
    }

    /** Returns the moves. They begin at {@code since}, and are rounded to steps where the evidence allows that. */
    List<Hypothesis.Move> estimate(long since) {
        solve();
        int worst = Arrays.stream(residuals.strongest(mean, 1)).findFirst().orElse(-1);
        if (worst >= 0 && !isNeeded(worst, MIN_RIVAL_SIGMAS)) {
            solve();
        }
        for (int round = 0; round < MAX_JOINT_BAD_METERS; round++) {
            double[] left = left();
            int[] strongest =
                    residuals.largest(meter -> badMeters.contains(meter) ? 0 : residuals.size(left, meter), 1);
            if (strongest.length == 0 || residuals.size(left, strongest[0]) < MIN_RIVAL_SIGMAS) {
                break;
            }
            if (!isNeeded(strongest[0], Math.sqrt(2 * residuals.costOfMeter()))) {
                solve();
                break;
            }
        }
        return round(since);
    }

    /** Gives a meter an unknown error, and keeps that if it is so many of its own standard deviations. */
    private boolean isNeeded(int meter, double sigmas) {
        badMeters.add(meter);
        solve();
        int last = moves.length - 1;
        boolean needed = Math.abs(moves[last]) > sigmas * Math.sqrt(covariance.get(last, last));
        if (!needed) {
            badMeters.remove(badMeters.size() - 1);
        }
        return needed;
    }

    /** Returns whether a meter had to be taken as wrong. */
    boolean blames(int meter) {
        return badMeters.contains(meter);
    }

    private void solve() {
        int count = places.size();
        int size = count + badMeters.size();
        covariance = new DMatrixRMaj(size, size);
        DMatrixRMaj pulls = new DMatrixRMaj(size, 1);
        for (int one = 0; one < size; one++) {
            for (int other = 0; other <= one; other++) {
                double product = one < count
                        ? scale * scale * products[one][other]
                        : other < count
                                ? scale * controls.column(places.get(other))[badMeters.get(one - count)]
                                : residuals.column(badMeters.get(other - count))[badMeters.get(one - count)];
                covariance.set(one, other, product);
                covariance.set(other, one, product);
            }
            covariance.add(one, one, one < count ? Math.pow(priorSigma(places.get(one)), -2) : 1 / DROPPED_VARIANCE);
            pulls.set(
                    one,
                    one < count ? scale * controls.product(places.get(one), mean) : mean[badMeters.get(one - count)]);
        }
        if (size == 0 || !CommonOps_DDRM.invertSPD(covariance, covariance)) {
            covariance = CommonOps_DDRM.identity(size);
            pulls.zero();
        }
        moves = CommonOps_DDRM.mult(covariance, pulls, null).getData();
    }

    private double priorSigma(Place place) {
        return controls.at(place).step() * (place.kind() == Control.Kind.SHUNT ? 1 : priorSteps);
    }

    private double[] left() {
        double[] left = mean.clone();
        for (int index = 0; index < moves.length; index++) {
            if (index < places.size()) {
                Vectors.addScaled(left, -scale * moves[index], controls.column(places.get(index)));
            } else {
                Vectors.addScaled(left, -moves[index], residuals.column(badMeters.get(index - places.size())));
            }
        }
        return left;
    }

    /** Fixes the best-known control first. That makes the others better known, so that more of them can be rounded. */
    private List<Hypothesis.Move> round(long since) {
        List<Hypothesis.Move> found = new ArrayList<>();
        List<Integer> open =
                new ArrayList<>(IntStream.range(0, places.size()).boxed().toList());
        while (!open.isEmpty()) {
            Integer index = Collections.min(
                    open,
                    Comparator.comparingDouble(one -> Math.sqrt(covariance.get(one, one))
                            / controls.at(places.get(one)).step()));
            open.remove(index);
            Place place = places.get(index);
            Control control = controls.at(place);
            double present = controls.position(place);
            double error = Math.sqrt(Math.max(0, covariance.get(index, index)));
            double estimate = present + moves[index];
            double nearest = control.nearest(estimate);
            boolean atStep = error < MAX_ROUNDED_ERROR * control.step()
                    && Math.abs(estimate - nearest) < ROUNDING_ERRORS * error;
            double position =
                    Math.abs(moves[index]) < (place.kind() == Control.Kind.SHUNT ? ROUNDING_ERRORS : 1) * error
                            ? present
                            : atStep || place.kind() == Control.Kind.SHUNT ? nearest : estimate;
            if (position != present && Math.abs(position - present) < MAX_MOVE) {
                found.add(new Hypothesis.Move(
                        place, position, since, error, control.step(), Math.pow(moves[index] / error, 2) / 2, -1));
            }
            fix(index, position - present);
        }
        return found;
    }

    // x ← x + C_i (value − x_i) / C_ii  and  C ← C − C_i C_iᵀ / C_ii
    private void fix(int index, double value) {
        DMatrixRMaj column = CommonOps_DDRM.extractColumn(covariance, index, null);
        double variance = column.get(index);
        if (variance > 0) {
            Vectors.addScaled(moves, (value - moves[index]) / variance, column.getData());
            CommonOps_DDRM.multAddTransB(-1 / variance, column, column, covariance);
        }
    }
}
