package org.gridvigil.io.grid;

import com.powsybl.iidm.network.BusbarSection;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.Switch;
import com.powsybl.iidm.network.SwitchKind;
import com.powsybl.iidm.network.TopologyKind;
import com.powsybl.iidm.network.VoltageLevel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jgrapht.alg.util.UnionFind;

/**
 * Finds the bus couplers of node-breaker substations. A coupler is a breaker, or a switch that the file marks as
 * retained, that has a busbar on each side with only closed disconnectors in between.
 */
final class BusCouplers {
    /** A coupler with its position in the file, and the first busbar of each side. */
    record Coupler(Switch device, boolean closed, BusbarSection from, BusbarSection to) {}

    private BusCouplers() {}

    /** Returns the couplers, and opens them in the network, so that each side becomes a bus of its own. */
    static List<Coupler> takeOut(Network network) {
        List<Coupler> couplers = new ArrayList<>();
        for (VoltageLevel level : network.getVoltageLevels()) {
            if (level.getTopologyKind() == TopologyKind.NODE_BREAKER) {
                couplers.addAll(of(level.getNodeBreakerView()));
            }
        }
        couplers.forEach(coupler -> coupler.device().setOpen(true));
        return couplers;
    }

    private static List<Coupler> of(VoltageLevel.NodeBreakerView view) {
        UnionFind<Integer> joined =
                new UnionFind<>(Arrays.stream(view.getNodes()).boxed().collect(Collectors.toSet()));
        view.getInternalConnections().forEach(link -> joined.union(link.getNode1(), link.getNode2()));
        List<Switch> candidates = new ArrayList<>();
        for (Switch device : view.getSwitches()) {
            if (device.getKind() == SwitchKind.BREAKER || device.isRetained()) {
                candidates.add(device);
            } else if (!device.isOpen()) {
                joined.union(view.getNode1(device.getId()), view.getNode2(device.getId()));
            }
        }
        Map<Integer, BusbarSection> busbars = new HashMap<>();
        for (BusbarSection busbar : view.getBusbarSections()) {
            busbars.putIfAbsent(
                    joined.find(busbar.getTerminal().getNodeBreakerView().getNode()), busbar);
        }
        List<Coupler> couplers = new ArrayList<>();
        for (Switch device : candidates) {
            BusbarSection from = busbars.get(joined.find(view.getNode1(device.getId())));
            BusbarSection to = busbars.get(joined.find(view.getNode2(device.getId())));
            if (from != null && to != null && !from.equals(to)) {
                couplers.add(new Coupler(device, !device.isOpen(), from, to));
            }
        }
        return couplers;
    }
}
