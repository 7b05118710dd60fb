package org.gridvigil.internal.estimation;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.gridvigil.internal.model.Islands;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.meter.Quantity;

/**
 * Finds the de-energised islands that switching has made. A bus without voltage has no angle, so it cannot be fitted.
 */
public final class DeadIslands {
    /** A bus whose voltage is below this, per unit, is de-energised. No grid operates near so low a voltage. */
    public static final double DEAD = 0.2;

    private final MeasurementModel model;
    private final Layout layout;
    private final BitSet deadBuses = new BitSet();
    private final BitSet generating = new BitSet();
    private List<Part> parts = List.of();
    private long partsTopology;

    private record Part(BitSet buses, List<Integer> meters) {}

    DeadIslands(MeasurementModel model) {
        this.model = model;
        layout = model.layout();
        partsTopology = -1;
        layout.grid().generators().forEach(generator -> generating.set(generator.bus()));
    }

    /** Gives weight 0 to every meter in an island whose voltage meters all read about zero. */
    void exclude(double[] readings, double[] weights) {
        if (partsTopology != model.topologyVersion()) {
            partsTopology = model.topologyVersion();
            parts = layout.kind().isLinear() ? List.of() : findParts();
        }
        deadBuses.clear();
        for (int index = 0; index < parts.size(); index++) {
            Part part = parts.get(index);
            double highest = part.meters().stream()
                    .filter(meter -> layout.quantity(meter) == Quantity.VOLTAGE && !Double.isNaN(readings[meter]))
                    .mapToDouble(meter -> Math.abs(readings[meter]))
                    .max()
                    .orElse(1);
            if (highest < DEAD) {
                deadBuses.or(part.buses());
                part.meters().forEach(meter -> weights[meter] = 0);
            } else if (!part.buses().intersects(generating)) {
                // With no source, the equations of such an island hold only at zero voltage, where no fit converges.
                part.meters().stream().filter(layout::isEquation).forEach(equation -> weights[equation] = 0);
            }
        }
    }

    /** Returns all islands but the largest, which is always fitted, whatever its voltage meters read. */
    private List<Part> findParts() {
        Islands islands = new Islands(layout.grid(), model::isClosed);
        int largest = IntStream.range(0, islands.count())
                .boxed()
                .max(Comparator.comparingInt(islands::size))
                .orElseThrow();
        Map<Integer, Part> found = new TreeMap<>();
        for (int bus = 0; bus < layout.buses(); bus++) {
            if (islands.of(bus) != largest) {
                found.computeIfAbsent(islands.of(bus), island -> new Part(new BitSet(), new ArrayList<>()))
                        .buses()
                        .set(bus);
            }
        }
        for (int meter = 0; meter < layout.meters() && !found.isEmpty(); meter++) {
            Part part = found.get(islands.of(layout.site(meter).bus()));
            if (part != null) {
                part.meters().add(meter);
            }
        }
        return List.copyOf(found.values());
    }

    /** Returns the live set of buses that were dead in the last readings. */
    BitSet deadBuses() {
        return deadBuses;
    }
}
