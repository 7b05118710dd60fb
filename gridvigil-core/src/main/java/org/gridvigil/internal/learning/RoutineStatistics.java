package org.gridvigil.internal.learning;

import java.util.BitSet;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.gridvigil.detect.Baseline;
import org.gridvigil.grid.Control;
import org.gridvigil.internal.sparse.GainMatrix;
import org.gridvigil.meter.Meter;
import org.gridvigil.meter.Quantity;

/** What a history shows of how the grid is operated: its spikes, and how far the state moves in one row. */
final class RoutineStatistics {
    /** The largest spike, in standard deviations, that is ever taken for noise, whatever the history holds. */
    static final double MAX_SPIKE = 1000;

    /** Standard deviations. If one meter's error leaves no more on the others that stand out, it is that meter's spike. */
    private static final double MAX_SPIKE_REMAINDER = 4;

    /** A share of the spike that it may leave as well, because its response is that of a usual row. */
    private static final double SPIKE_RESPONSE_ERROR = 0.2;

    /** A spike is alone if the rows on both sides have less than this share of it. */
    private static final double MAX_NEIGHBOUR_SHARE = 0.5;

    /** The rows on each side of a reported switching that may hold its jump. Statuses lag, and held values lag too. */
    private static final int SWITCHING_ROWS = 5;

    /** An event of this many rows changed the network. A shorter one may be scan skew during a redispatch. */
    private static final int MIN_LASTING_ROWS = 15;

    /** Standard deviations of its noise from which a jump counts as a true move. */
    private static final double MIN_MOVE_SIGMAS = 5;

    private final HistoryPass pass;
    private final EventWindows events;
    private final NoiseLevels noise;
    private final BitSet spikeRows = new BitSet();
    private final int[] spikeCounts;

    /** Each meter's largest spike, as a standardised residual and in the meter's sigmas. */
    private final double[] largestResiduals;

    private final double[] largestErrors;
    private final BitSet irregularJumps = new BitSet();

    RoutineStatistics(HistoryPass pass, EventWindows events, GainMatrix gain, NoiseLevels noise) {
        this.pass = pass;
        this.events = events;
        this.noise = noise;
        spikeCounts = new int[noise.meters()];
        largestResiduals = new double[noise.meters()];
        largestErrors = new double[noise.meters()];
        pass.switchings.stream().forEach(row -> exclude(row, SWITCHING_ROWS));
        BitSet switching = (BitSet) irregularJumps.clone();
        BitSet rows = events.rows();
        rows.stream().filter(row -> !switching.get(row)).forEach(row -> noteSpike(row, gain));
        spikeRows.stream().forEach(row -> irregularJumps.set(row, row + 2));
        for (int first = rows.nextSetBit(0); first >= 0; first = rows.nextSetBit(rows.nextClearBit(first))) {
            int end = rows.nextClearBit(first);
            if (end - first >= MIN_LASTING_ROWS) {
                irregularJumps.set(Math.max(0, first - SWITCHING_ROWS), end + SWITCHING_ROWS);
            }
        }
    }

    private void exclude(int row, int margin) {
        irregularJumps.set(Math.max(0, row - margin), row + margin + 1);
    }

    private void noteSpike(int row, GainMatrix gain) {
        List<Integer> outliers = events.outliers(row);
        int meter = outliers.stream()
                .filter(index -> index < noise.meters())
                .max(Comparator.comparingDouble(index -> Math.abs(pass.standardised(index, row))))
                .orElse(-1);
        if (meter < 0 || !isAlone(meter, row) || gain.weight(meter) == 0) {
            return;
        }
        double residual = pass.residuals[meter][row];
        double[] response =
                gain.residualsOf(meter, residual / Math.max(HistoryPass.MIN_REDUNDANCY, gain.redundancy(meter)));
        double size = Math.abs(pass.standardised(meter, row));
        if (outliers.stream()
                .noneMatch(other -> Math.abs(pass.residuals[other][row] - response[other]) / pass.deviations[other][row]
                        > MAX_SPIKE_REMAINDER + SPIKE_RESPONSE_ERROR * size)) {
            // error = residual / redundancy, where redundancy = deviation² / variance
            double error = Math.abs(residual) * noise.variance(meter, 0) / Math.pow(pass.deviations[meter][row], 2);
            spikeRows.set(row);
            spikeCounts[meter]++;
            largestResiduals[meter] = Math.max(largestResiduals[meter], size);
            largestErrors[meter] = Math.max(largestErrors[meter], error / noise.sigma(meter));
        }
    }

    private boolean isAlone(int meter, int row) {
        double limit = MAX_NEIGHBOUR_SHARE * Math.abs(events.size(meter, row));
        return (row == 0 || Math.abs(events.size(meter, row - 1)) < limit)
                && (row + 1 == pass.rows || Math.abs(events.size(meter, row + 1)) < limit);
    }

    BitSet spikeRows() {
        return (BitSet) spikeRows.clone();
    }

    int spikes(int meter) {
        return spikeCounts[meter];
    }

    /** Returns the standardised residual of a meter's largest spike, or 0. */
    double largestSpike(int meter) {
        return largestResiduals[meter];
    }

    /** Returns the rows whose jumps a switching, a spike or a lasting event may have caused. */
    BitSet irregularJumps() {
        return (BitSet) irregularJumps.clone();
    }

    Baseline.Routine routine(ControlPaths paths) {
        Map<String, Double> deadbands = new HashMap<>();
        Set<String> leftOut = new HashSet<>();
        Map<Quantity, Double> largestMoves = new EnumMap<>(Quantity.class);
        BitSet excluded = irregularJumps();
        paths.moving().forEach(place -> {
            for (int row = 1; row < pass.rows; row++) {
                if (place.kind() == Control.Kind.SHUNT
                        && paths.position(place, row) != paths.position(place, row - 1)) {
                    excluded.set(row);
                }
            }
        });
        double largestSpike = 0;
        for (int index = 0; index < noise.meters(); index++) {
            Meter meter = pass.setup.meters().get(index);
            if (noise.band(index) > 0) {
                deadbands.put(meter.id(), noise.band(index));
            }
            if (noise.isLeftOut(index)) {
                leftOut.add(meter.id());
            }
            largestSpike = Math.max(largestSpike, Math.min(MAX_SPIKE, largestErrors[index]));
            double least = MIN_MOVE_SIGMAS * Math.sqrt(pass.jumpNoises[index]);
            for (int row = excluded.nextClearBit(0); row < pass.rows; row = excluded.nextClearBit(row + 1)) {
                if (Math.abs(pass.jumps[index][row]) > least) {
                    largestMoves.merge(meter.quantity(), (double) Math.abs(pass.jumps[index][row]), Math::max);
                }
            }
        }
        Set<String> moving = paths.moving().stream()
                .map(place -> new Control(place.kind(), place.element(), List.of(0.0)).name(pass.layout.grid()))
                .collect(Collectors.toSet());
        return new Baseline.Routine(deadbands, moving, largestSpike, largestMoves, leftOut, Set.of(), Set.of());
    }
}
