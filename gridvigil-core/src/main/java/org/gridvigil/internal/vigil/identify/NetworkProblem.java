package org.gridvigil.internal.vigil.identify;

import java.util.Arrays;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.internal.model.NetworkSettings;
import org.gridvigil.internal.vigil.residual.NetworkEvidence;
import org.gridvigil.internal.vigil.residual.ResidualWindow;
import org.jspecify.annotations.Nullable;

/**
 * Readings that a search for an error in the network model is to explain.
 *
 * @param deviations how far each reading is from the present fit
 * @param start the state from which each fit starts
 * @param stateBefore the state before the trouble, if that is still known
 * @param closed which branches the present model has closed
 * @param doubted branches whose position is already in doubt, and that need no further reason to be tried
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared or kept.
record NetworkProblem(
        double[] readings,
        double[] deviations,
        double[] weights,
        double[] start,
        double @Nullable [] stateBefore,
        IntPredicate closed,
        NetworkSettings settings,
        Set<Integer> doubted) {
    /** Returns the problem of the newest frame. */
    static NetworkProblem of(Inquiry.OfNetwork inquiry, NetworkEvidence network, ResidualWindow window) {
        double[] weights = network.weights();
        inquiry.ignoredMeters().forEach(meter -> weights[meter] = 0);
        return new NetworkProblem(
                network.readings(),
                network.deviations(),
                weights,
                network.state(),
                network.stateBefore(inquiry.onset(), window.newest()).orElse(null),
                network::isClosed,
                network.settings(),
                new TreeSet<>(inquiry.doubtedBranches()));
    }

    /** Sets a model's network as the present one is. */
    void setNetworkOf(MeasurementModel model) {
        model.setClosed(closed);
        model.adopt(settings);
    }

    /** Returns the same problem with another start for its fits. */
    NetworkProblem startingAt(double[] state) {
        return new NetworkProblem(readings, deviations, weights, state, stateBefore, closed, settings, doubted);
    }

    /** The mean deviation of the frames from {@code first} on, added to the newest fitted values, stands for them all. */
    NetworkProblem pooled(ResidualWindow window, long first) {
        double count = window.newest() - first + 1.0;
        double[] mean = new double[weights.length];
        for (long frame = first; frame <= window.newest(); frame++) {
            double[] own =
                    frame == window.newest() ? deviations : window.frame(frame).toArray();
            Arrays.setAll(mean, meter -> mean[meter] + own[meter] / count);
        }
        return new NetworkProblem(
                IntStream.range(0, mean.length)
                        .mapToDouble(meter -> readings[meter] - deviations[meter] + mean[meter])
                        .toArray(),
                mean,
                Arrays.stream(weights).map(weight -> count * weight).toArray(),
                start,
                stateBefore,
                closed,
                settings,
                doubted);
    }
}
