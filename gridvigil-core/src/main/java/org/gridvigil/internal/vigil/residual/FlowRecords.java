package org.gridvigil.internal.vigil.residual;

import static org.gridvigil.internal.vigil.residual.ResidualTuning.MIN_REVERSAL_JUMP;
import static org.gridvigil.internal.vigil.residual.ResidualTuning.ZERO_FLOW_SIGMAS;

import java.util.List;
import java.util.stream.IntStream;
import org.gridvigil.detect.Archive;
import org.gridvigil.internal.estimation.AmpereFlow;

/**
 * Remembers when the flow at each ampere meter last had a chance to reverse. It can do so only by passing through zero, or
 * in a jump that its reading shows too. Without such a chance, a reversal is no excuse for another meter's error.
 */
final class FlowRecords {
    private final double[] lastReadings;
    private final double[] activeSums;
    private final int[] frames;
    private final boolean[] mayReverse;
    private final double[] readings;
    private List<AmpereFlow> flows = List.of();

    /** Takes the number of ampere meters. */
    FlowRecords(int count) {
        lastReadings = new double[count];
        activeSums = new double[count];
        frames = new int[count];
        mayReverse = new boolean[count];
        readings = new double[count];
    }

    /** Takes a fit of the present frame, in place of any earlier one. */
    void observe(List<AmpereFlow> fitted, double[] allReadings) {
        flows = fitted;
        for (int index = 0; index < flows.size(); index++) {
            AmpereFlow flow = flows.get(index);
            readings[index] = allReadings[flow.meter()];
            boolean steady = Math.abs(readings[index] - lastReadings[index])
                    < MIN_REVERSAL_JUMP * Math.max(readings[index], lastReadings[index]);
            mayReverse[index] = !steady || Math.abs(flow.active()) < ZERO_FLOW_SIGMAS * flow.error();
        }
    }

    void endFrame() {
        for (int index = 0; index < flows.size(); index++) {
            lastReadings[index] = readings[index];
            frames[index] = mayReverse[index] ? 0 : Math.min(frames[index], Integer.MAX_VALUE - 1) + 1;
            activeSums[index] = mayReverse[index]
                    ? 0
                    : activeSums[index] + Math.abs(flows.get(index).active());
        }
    }

    List<FlowRecord> asOf(long frame) {
        return IntStream.range(0, flows.size())
                .mapToObj(index -> mayReverse[index] || frames[index] == 0
                        ? new FlowRecord(flows.get(index), frame, 0)
                        : new FlowRecord(flows.get(index), frame - frames[index], activeSums[index] / frames[index]))
                .toList();
    }

    void archive(Archive archive) {
        archive.section("flow-records", 1, version -> {
            archive.keep(lastReadings);
            archive.keep(activeSums);
            archive.keep(frames);
        });
    }
}
