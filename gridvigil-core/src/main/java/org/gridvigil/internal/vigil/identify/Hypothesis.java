package org.gridvigil.internal.vigil.identify;

import java.util.List;
import java.util.Optional;
import org.gridvigil.internal.model.BusSection;
import org.gridvigil.internal.model.Place;
import org.gridvigil.internal.vigil.residual.MeterSample;
import org.gridvigil.internal.vigil.residual.ResidualWindow;

/** An explanation of the evidence. */
public sealed interface Hypothesis {
    /** Returns the log-likelihood that it gains over clean data, less a cost for each thing that it names, in nats. */
    double score();

    /**
     * Some branches are in the other position than the model has them.
     *
     * @param switches the branches, each with its true position
     * @param alternatives other branches, any one of which would explain the readings as well in place of the last
     */
    record SwitchedBranches(List<Switch> switches, List<Integer> alternatives, double score) implements Hypothesis {}

    /** No reading is wrong, but another state fits them better than the one that the fit has been following. */
    record OtherState(List<Double> state, double score) implements Hypothesis {}

    /** Taps, phase shifters or shunts are at other positions than the model has them.
     *
     * @param together whether they were estimated together, so that none of the moves can be judged alone
     */
    record MovedControls(List<Move> moves, boolean together, double score) implements Hypothesis {}

    /**
     * One control's position from a frame on.
     *
     * @param error the standard deviation of the position, before it was rounded to a step
     * @param steadyError the part of its error that more frames do not shrink
     * @param evidence the log-likelihood that the move gains, in nats
     * @param lookalike a meter whose false readings would leave the same residuals, or −1
     */
    record Move(
            Place place,
            double position,
            long since,
            double error,
            double steadyError,
            double evidence,
            int lookalike) {
        /** Returns a move that was not estimated from the residuals of its own control alone. */
        public static Move to(Place place, double position, long since, double evidence) {
            return new Move(place, position, since, 0, 0, evidence, -1);
        }
    }

    /** A bus is split in two. */
    record SplitBus(BusSection section, double score) implements Hypothesis {}

    /** A device's values have stopped following the grid. */
    record StaleDevice(int device, double score) implements Hypothesis {}

    /** Meters that were wrong from the start have come to fit the stated model. If none is listed, all have. */
    record Recovery(List<Integer> meters, double score) implements Hypothesis {}

    /** A branch, and whether it is really closed. */
    record Switch(int branch, boolean closed) {}

    /**
     * Some meters are wrong.
     *
     * @param meters in ascending order; empty if no meter stands out
     * @param widespread whether the other meters, too, are noisier than stated
     * @param refitted the window's deviations from a fit without these meters
     */
    record BadMeters(List<BadMeter> meters, boolean widespread, ResidualWindow refitted, double score)
            implements Hypothesis {}

    /**
     * One wrong meter.
     *
     * @param start its first wrong frame
     * @param samples what each frame from then on says of it, widened by its tolerances
     * @param alternatives the meters that the evidence cannot tell from it
     * @param beyondTolerance whether its error is more than its own slack, memory and spikes explain
     */
    record BadMeter(
            int meter,
            long start,
            List<Optional<MeterSample>> samples,
            List<Alternative> alternatives,
            boolean beyondTolerance) {}
}
