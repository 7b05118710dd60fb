package org.gridvigil.internal.vigil.identify;

import static org.gridvigil.internal.vigil.identify.IdentificationTuning.JAMMING_SURCHARGE;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.MIN_ABSENT_EVIDENCE;
import static org.gridvigil.internal.vigil.identify.IdentificationTuning.SECOND_FAULT_COST;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.gridvigil.internal.sparse.Vectors;
import org.gridvigil.internal.stats.Likelihood;

/**
 * The evidence of frames in which some readings are missing. An absent meter confirms nothing, so it is taken out of its
 * frame's residuals and of their covariance P. Frames that lack the same meters share one P. A member of the set is taken
 * out in the same way, from every frame.
 */
final class IncompleteFrames implements SubsetEvidence {
    /** The frames that lack the same meters. */
    private static final class Group {
        final double[] variances;
        final double[][] residuals;

        /** The vectors d of the updates P ← P − d dᵀ so far. */
        final List<double[]> updates;

        Group(double[] variances, Stream<double[]> residuals, List<double[]> updates) {
            this.variances = variances.clone();
            this.residuals = residuals.map(double[]::clone).toArray(double[][]::new);
            this.updates = new ArrayList<>(updates);
        }

        Group copy() {
            return new Group(variances, Arrays.stream(residuals), updates);
        }
    }

    private final ResidualSpace space;
    private final double inflationOfMean;
    private final List<Group> groups;
    private double logLikelihood;

    private IncompleteFrames(ResidualSpace space, double inflationOfMean, List<Group> groups) {
        this.space = space;
        this.inflationOfMean = inflationOfMean;
        this.groups = groups;
    }

    /**
     * Returns the meters whose absence matters to the judgement of the named ones. Had such a meter been there, it would
     * have held a notable part of the evidence on one of them.
     *
     * @param absent the meters that each of the space's vectors lacks
     */
    static BitSet absentWitnesses(
            ResidualSpace space, List<BitSet> absent, Set<Integer> named, IntToDoubleFunction redundancy) {
        BitSet everAbsent = new BitSet();
        absent.forEach(everAbsent::or);
        BitSet witnesses = new BitSet();
        for (int meter : named) {
            double[] column = space.column().apply(meter);
            // An error of u_k / P_kk in meter k shows as P_mk times that in meter m, whose variance is P_mm. The
            // largest
            // u_k is taken, since the frames that lack a witness understate it.
            double error = space.vectors().stream()
                            .mapToDouble(vector -> Math.abs(vector[meter]))
                            .max()
                            .orElse(0)
                    / Math.max(space.minRedundancy(), column[meter]);
            everAbsent.stream()
                    .filter(other -> Math.pow(column[other] * error, 2)
                            > MIN_ABSENT_EVIDENCE * Math.max(space.minRedundancy(), redundancy.applyAsDouble(other)))
                    .forEach(witnesses::set);
        }
        return witnesses;
    }

    /**
     * Returns the evidence with an empty set.
     *
     * @param space has one vector for each frame. What it holds in place of a missing reading has no effect.
     * @param absent the meters that each frame lacks
     * @param inflationOfMean the factor by which correlated noise raises the variance of a mean
     */
    static IncompleteFrames of(ResidualSpace space, List<BitSet> absent, double inflationOfMean) {
        Map<BitSet, List<double[]>> byPattern = new LinkedHashMap<>();
        for (int frame = 0; frame < absent.size(); frame++) {
            byPattern
                    .computeIfAbsent(absent.get(frame), pattern -> new ArrayList<>())
                    .add(space.vectors().get(frame));
        }
        IncompleteFrames evidence = new IncompleteFrames(space, inflationOfMean, new ArrayList<>());
        byPattern.forEach((pattern, vectors) -> {
            Group group = new Group(space.diagonal(), vectors.stream(), List.of());
            pattern.stream().forEach(meter -> evidence.takeOut(group, meter));
            evidence.groups.add(group);
        });
        return evidence;
    }

    /** Returns a copy in which all members but one are in the set. */
    IncompleteFrames after(Map<Integer, Double> members, int leftOut) {
        IncompleteFrames copy = new IncompleteFrames(
                space, inflationOfMean, groups.stream().map(Group::copy).toList());
        copy.logLikelihood = logLikelihood;
        members.forEach((meter, variance) -> {
            if (meter != leftOut) {
                copy.add(meter, variance);
            }
        });
        return copy;
    }

    // P ← P − P_k P_kᵀ / P_kk  and  u ← u − P_k u_k / P_kk
    private void takeOut(Group group, int meter) {
        double[] update = covariances(group, meter);
        if (update[meter] < space.minRedundancy()) {
            return;
        }
        double inverseRoot = 1 / Math.sqrt(update[meter]);
        for (int other = 0; other < update.length; other++) {
            update[other] *= inverseRoot;
            group.variances[other] -= update[other] * update[other];
        }
        for (double[] residual : group.residuals) {
            Vectors.addScaled(residual, -residual[meter] * inverseRoot, update);
        }
        group.updates.add(update);
    }

    private double[] covariances(Group group, int meter) {
        double[] column = space.column().apply(meter).clone();
        for (double[] update : group.updates) {
            Vectors.addScaled(column, -update[meter], update);
        }
        return column;
    }

    private boolean checks(Group group, int meter) {
        return group.variances[meter] >= space.minRedundancy();
    }

    // Of the sum of squares Σ u²/P_kk over the frames, a constant bias explains (Σ u)² / Σ P_kk. The rest is jamming.
    @Override
    public double gain(int meter) {
        double sum = 0;
        double squares = 0;
        int frames = 0;
        for (Group group : groups) {
            if (checks(group, meter)) {
                for (double[] residual : group.residuals) {
                    sum += residual[meter];
                    squares += residual[meter] * residual[meter] / group.variances[meter];
                }
                frames += group.residuals.length;
            }
        }
        double steady = frames == 0 ? 0 : sum * sum / variance(meter);
        double ofBias = Likelihood.ofLargerVariance(steady / inflationOfMean, 1);
        double ofJamming =
                Likelihood.ofLargerVariance(squares - steady + steady / inflationOfMean, frames) - JAMMING_SURCHARGE;
        double ofBoth = ofBias
                + Likelihood.ofLargerVariance(squares - steady, frames - 1)
                - JAMMING_SURCHARGE
                - SECOND_FAULT_COST;
        return Math.max(Math.max(ofBias, ofJamming), ofBoth);
    }

    @Override
    public double bestExtraVariance(int meter) {
        return Double.POSITIVE_INFINITY;
    }

    @Override
    public void add(int meter, double extraVariance) {
        logLikelihood += gain(meter);
        groups.forEach(group -> takeOut(group, meter));
    }

    @Override
    public double logLikelihood() {
        return logLikelihood;
    }

    /** Returns the variance of the sum of a meter's residuals over the frames. */
    @Override
    public double variance(int meter) {
        double sum = 0;
        for (Group group : groups) {
            sum += checks(group, meter) ? group.residuals.length * group.variances[meter] : 0;
        }
        return sum;
    }

    @Override
    public double[] covariances(int meter) {
        double[] sum = new double[space.size()];
        groups.forEach(group -> Vectors.addScaled(sum, group.residuals.length, covariances(group, meter)));
        return sum;
    }

    @Override
    public double squaredCorrelation(int meter, int other, double covariance) {
        double product = variance(meter) * variance(other);
        return product == 0 ? 0 : covariance * covariance / product;
    }
}
