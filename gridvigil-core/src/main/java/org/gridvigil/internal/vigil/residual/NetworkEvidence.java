package org.gridvigil.internal.vigil.residual;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.gridvigil.internal.model.NetworkSettings;

/** What a search for errors in the network needs to fit the newest frame again. Immutable: every array is a copy. */
public final class NetworkEvidence {
    private final double[] readings;
    private final double[] deviations;
    private final double[] weights;
    private final double[] state;
    private final Network network;
    private final RecentStates recentStates;
    private final List<FlowRecord> flows;

    /** How the model has the network set. */
    record Network(BitSet closed, NetworkSettings settings) {}

    NetworkEvidence(
            double[] readings,
            double[] deviations,
            double[] weights,
            double[] state,
            Network network,
            RecentStates recentStates,
            List<FlowRecord> flows) {
        this.flows = flows;
        this.readings = readings;
        this.deviations = deviations;
        this.weights = weights;
        this.state = state;
        this.network = network;
        this.recentStates = recentStates;
    }

    /** Returns the newest frame's mean readings. */
    public double[] readings() {
        return readings.clone();
    }

    /** Returns how far each reading is from the fit, or from the last good state if the fit failed. */
    public double[] deviations() {
        return deviations.clone();
    }

    /** Returns the readings' weights when no meter is suspected. */
    public double[] weights() {
        return weights.clone();
    }

    /** Returns the last good state, from which a new fit can start. */
    public double[] state() {
        return state.clone();
    }

    /** Returns what is known of the current at each ampere meter, in the order of the set-up. */
    public List<FlowRecord> flows() {
        return flows;
    }

    /** Returns whether the model has a branch closed. */
    public boolean isClosed(int branch) {
        return network.closed().get(branch);
    }

    /** Returns the model's taps, shunts and split buses. */
    public NetworkSettings settings() {
        return network.settings();
    }

    /** Returns the state of the frame before {@code onset}, if it is still known in the frame {@code newest}. */
    public Optional<double[]> stateBefore(long onset, long newest) {
        return recentStates.before(onset, newest);
    }
}
