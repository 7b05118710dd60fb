package org.gridvigil.internal.vigil.track;

import java.util.List;
import java.util.Optional;
import org.gridvigil.grid.Control;

/**
 * What tracking hands to the report: all that is open. Each trouble has a key that no other has. An onset is the number
 * of a frame, and meters are positions in the set-up.
 */
public record TrackedFindings(
        Optional<Attack> attack,
        Optional<Mismatch> mismatch,
        List<Topology> topologies,
        Optional<StateMovement> movement,
        List<DataLoss> dataLosses,
        List<Split> splits,
        List<ControlTrouble> controls,
        List<Stale> stale,
        Optional<ModelError> modelError) {
    /**
     * Meters disagree with the rest.
     *
     * @param errors every meter that has been attacked during the incident, in ascending order
     * @param widespread whether the other meters, too, are noisier than stated
     */
    public record Attack(long key, long onset, List<String> tests, List<MeterError> errors, boolean widespread) {}

    /** The readings have not fitted the set-up from the first frames. {@code furthest} has the meters that were furthest off. */
    public record Mismatch(long key, List<String> tests, List<Integer> furthest) {}

    /** The network has changed beside these meters, which are left out although their own readings went on as before. */
    public record ModelError(long key, long onset, List<Integer> meters) {}

    /** A bus is split, with these branches on its second part. */
    public record Split(long key, long onset, List<String> tests, int bus, List<Integer> branches) {}

    /**
     * A tap, a phase shifter or a shunt does what none does in routine operation.
     *
     * @param meter the one that reports its position, or −1
     * @param bias the reported position less the one that the readings show
     */
    public record ControlTrouble(long key, long onset, Kind kind, Control control, int meter, double bias) {
        /** What it does. */
        public enum Kind {
            OFF_STEP,
            OUT_OF_RANGE,
            TOO_OFTEN,
            FALSE_POSITION
        }
    }

    /** Devices send the same values again and again. If none is listed, the whole feed sends zeros. */
    public record Stale(long key, long onset, List<String> devices, List<Integer> meters) {}

    /** Branches are not as stated. {@code branches} has their names, and those of any that would explain it as well. */
    public record Topology(long key, long onset, List<String> tests, List<String> branches, String note) {}

    /** The state jumped, or no state fits. {@code buses} has the ids of those that moved most. */
    public record StateMovement(long key, long onset, List<String> tests, List<String> buses) {}

    /** Meters fell silent together. {@code buses} has the ids of those that are unobserved without them. */
    public record DataLoss(long key, long sinceStep, List<Integer> meters, List<String> buses) {}
}
