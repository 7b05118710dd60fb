package org.gridvigil.internal.vigil.screen;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.model.Equations;
import org.gridvigil.internal.model.Layout;

/** The RTUs and PMUs, each with the meters that it sends and that the model tests. Immutable. */
public final class Devices {
    private final List<String> names;
    private final List<List<Integer>> meters;
    private final int[] ofMeter;

    public Devices(Setup setup) {
        Map<String, List<Integer>> byName = new LinkedHashMap<>();
        for (int meter = 0; meter < Equations.metersAmong(setup.meters()); meter++) {
            if (Layout.isModelled(setup, meter)) {
                byName.computeIfAbsent(setup.meters().get(meter).device(setup.grid()), name -> new ArrayList<>())
                        .add(meter);
            }
        }
        names = List.copyOf(byName.keySet());
        meters = byName.values().stream().map(List::copyOf).toList();
        ofMeter = new int[setup.meters().size()];
        Arrays.fill(ofMeter, -1);
        IntStream.range(0, names.size())
                .forEach(device -> meters.get(device).forEach(meter -> ofMeter[meter] = device));
    }

    public int count() {
        return names.size();
    }

    public String name(int device) {
        return names.get(device);
    }

    public List<Integer> metersOf(int device) {
        return meters.get(device);
    }

    /** Returns a meter's device, or −1 if the model does not test the meter. */
    public int of(int meter) {
        return ofMeter[meter];
    }
}
