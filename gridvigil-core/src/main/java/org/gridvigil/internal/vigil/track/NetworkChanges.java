package org.gridvigil.internal.vigil.track;

import static org.gridvigil.internal.vigil.track.TrackingTuning.MOVEMENT_WAIT_FRAMES;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.gridvigil.detect.Archive;
import org.gridvigil.grid.Grid;

/** When and where the network has last changed, so that the jump of the state that follows is no movement. */
final class NetworkChanges {
    private final Grid grid;
    private final String name;

    /** The frame of the last change at each bus that has had one lately. */
    private final Map<Integer, Long> frames = new TreeMap<>();

    /** {@code name} is that of its section in a checkpoint. */
    NetworkChanges(Grid grid, String name) {
        this.name = name;
        this.grid = grid;
    }

    void note(IntStream buses, long frame) {
        frames.values().removeIf(earlier -> frame - earlier > 2 * MOVEMENT_WAIT_FRAMES);
        buses.forEach(bus -> frames.put(bus, frame));
    }

    void noteBranch(int branch, long frame) {
        note(
                IntStream.of(
                        grid.branches().get(branch).from(),
                        grid.branches().get(branch).to()),
                frame);
    }

    /** Returns whether there has been a change at these buses or beside them, in this frame or later. */
    boolean anyNear(IntStream buses, long since) {
        return withNeighbours(buses).anyMatch(bus -> frames.getOrDefault(bus, Long.MIN_VALUE) >= since);
    }

    IntStream withNeighbours(IntStream buses) {
        return buses.flatMap(bus -> IntStream.concat(
                        IntStream.of(bus),
                        grid.branchesAt(bus).stream()
                                .mapToInt(branch -> grid.branches().get(branch).other(bus))))
                .distinct();
    }

    void archive(Archive archive) {
        archive.section(name, 1, version -> {
            List<Integer> buses = new ArrayList<>(frames.keySet());
            archive.keepAll(buses, () -> 0, blank -> {
                int bus = archive.keep((int) blank);
                frames.put(bus, archive.keep((long) frames.getOrDefault(bus, 0L)));
                return bus;
            });
        });
    }
}
