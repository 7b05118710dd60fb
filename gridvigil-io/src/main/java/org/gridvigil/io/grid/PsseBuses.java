package org.gridvigil.io.grid;

import com.powsybl.psse.model.pf.PsseBus;
import com.powsybl.psse.model.pf.PssePowerFlowModel;
import com.powsybl.psse.model.pf.PsseSubstation;
import com.powsybl.psse.model.pf.PsseSubstation.PsseSubstationEquipmentTerminal;
import com.powsybl.psse.model.pf.PsseSubstation.PsseSubstationSwitchingDevice;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.gridvigil.BadInputException;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.Bus;
import org.gridvigil.grid.PiModel;
import org.gridvigil.grid.Voltage;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.wording.internal.Operation;
import org.jgrapht.alg.util.UnionFind;

/** The buses of a PSS/E case, split as the switches in its substations are set, and where each device ends. */
final class PsseBuses {
    /** A device's end, which is not connected if an open switch leaves it alone. */
    record End(DraftBus bus, boolean connected) {}

    /** A device's end as substation data names it: its type letter, its id, and the buses at its other ends. */
    private record Terminal(int bus, String type, String id, int lesserOther, int greaterOther) {
        static Terminal of(int bus, String type, String id, int other, int third) {
            return new Terminal(bus, type, id.isEmpty() ? "1" : id, Math.min(other, third), Math.max(other, third));
        }
    }

    private final DraftGrid draft;
    private final Map<Integer, DraftBus> byNumber = new HashMap<>();
    private final Map<Terminal, End> moved = new HashMap<>();
    private final List<String> splits = new ArrayList<>();

    PsseBuses(PssePowerFlowModel model, DraftGrid draft, Consumer<String> warnings) {
        this.draft = draft;
        model.getBuses().forEach(this::add);
        model.getSubstations().forEach(this::split);
        if (!splits.isEmpty()) {
            warnings.accept(
                    "open switches split some buses. The part with most equipment keeps the number, and the others are "
                            + Text.few(splits) + ". " + Operation.LIST_BRANCHES + " lists their branches.");
        }
    }

    private void add(PsseBus source) {
        DraftBus bus = draft.addBus(
                List.of(Integer.toString(source.getI())),
                source.getBaskv(),
                new Voltage(source.getVm(), Math.toRadians(source.getVa())));
        if (byNumber.put(source.getI(), bus) != null) {
            throw new BadInputException("bus " + source.getI() + " is listed twice. Give each bus its own number.");
        }
        bus.addAlias(PsseText.unescape(source.getName()));
        bus.setType(
                switch (Math.abs(source.getIde())) {
                    case 1 -> Bus.Type.LOAD;
                    case 2 -> Bus.Type.GENERATOR;
                    case 3 -> Bus.Type.REFERENCE;
                    case 4 -> Bus.Type.ISOLATED;
                    default ->
                        throw new BadInputException(
                                "bus " + source.getI() + " has type " + source.getIde() + ". Use 1, 2, 3 or 4.");
                });
    }

    private void split(PsseSubstation station) {
        Set<Integer> live = new HashSet<>();
        station.getNodes().stream().filter(node -> node.getStatus() != 0).forEach(node -> live.add(node.getNi()));
        UnionFind<Integer> joined = new UnionFind<>(live);
        station.getSwitchingDevices().stream()
                .filter(device ->
                        device.getStatus() != 0 && live.contains(device.getNi()) && live.contains(device.getNj()))
                .forEach(device -> joined.union(device.getNi(), device.getNj()));
        Map<Integer, Map<Integer, List<Terminal>>> partsOfBuses = new TreeMap<>();
        for (PsseSubstationEquipmentTerminal given : station.getEquipmentTerminals()) {
            Terminal terminal = Terminal.of(
                    given.getI(),
                    PsseText.unescape(given.getType()),
                    PsseText.unescape(given.getId()),
                    given.getJ(),
                    given.getK());
            if (live.contains(given.getNi())) {
                partsOfBuses
                        .computeIfAbsent(given.getI(), bus -> new LinkedHashMap<>())
                        .computeIfAbsent(joined.find(given.getNi()), part -> new ArrayList<>())
                        .add(terminal);
            } else {
                moved.put(terminal, new End(bus(given.getI(), "a substation"), false));
            }
        }
        partsOfBuses.forEach((number, parts) -> split(number, new ArrayList<>(parts.values())));
        tieBuses(station, live);
    }

    private void split(int number, List<List<Terminal>> parts) {
        DraftBus main = bus(number, "a substation");
        parts.sort(Comparator.comparingInt(part -> -part.size()));
        for (int index = 1; index < parts.size(); index++) {
            List<Terminal> part = parts.get(index);
            End end = part.size() == 1
                    ? new End(main, false)
                    : new End(section(main, number + "_" + (index + 1), part), true);
            part.forEach(terminal -> moved.put(terminal, end));
        }
    }

    /** PSS/E gives the sections of a bus numbers of their own, and a switch between two of them is then a branch. */
    private void tieBuses(PsseSubstation station, Set<Integer> live) {
        Map<Integer, Integer> busOfNode = new HashMap<>();
        station.getNodes().forEach(node -> busOfNode.put(node.getNi(), node.getI()));
        for (PsseSubstationSwitchingDevice device : station.getSwitchingDevices()) {
            int from = busOfNode.getOrDefault(device.getNi(), 0);
            int to = busOfNode.getOrDefault(device.getNj(), 0);
            if (from != to && from != 0 && to != 0) {
                boolean closed =
                        device.getStatus() != 0 && live.contains(device.getNi()) && live.contains(device.getNj());
                draft.addBranch(
                        new DraftBranch(new Branch(
                                bus(from, "a substation").position(),
                                bus(to, "a substation").position(),
                                PiModel.of(0, device.getX(), 0, 1, 0),
                                Branch.Connection.of(closed, closed),
                                Branch.UNRATED,
                                PsseText.unescape(device.getName()))),
                        Long.MAX_VALUE);
            }
        }
    }

    private DraftBus section(DraftBus main, String name, List<Terminal> terminals) {
        DraftBus bus = draft.addBus(List.of(name), main.baseKv(), main.voltage());
        splits.add(name);
        boolean generates = terminals.stream().anyMatch(terminal -> terminal.type.equals("M"));
        if (main.type() == Bus.Type.ISOLATED || (generates && main.type() != Bus.Type.LOAD)) {
            bus.setType(main.type() == Bus.Type.ISOLATED ? Bus.Type.ISOLATED : Bus.Type.GENERATOR);
        }
        return bus;
    }

    /**
     * Returns the end at a bus of a device with no other: L a load, F and S shunts, M a machine, D, V and A converters.
     */
    End end(int bus, String type, String id) {
        return end(bus, type, id, 0, 0);
    }

    /** Returns the end at a bus of a branch (type B) or a transformer (2 or 3), whose third bus may be 0. */
    End end(int bus, String type, String id, int other, int third) {
        End end = moved.get(Terminal.of(bus, type, id, other, third));
        return end != null ? end : new End(bus(bus, describe(type, id, other)), true);
    }

    /** Notes a device that is not modelled. Nothing depends on it, so it may name a bus that the case lacks. */
    void noteEquipment(int bus, String type, String id) {
        if (byNumber.containsKey(bus)) {
            end(bus, type, id).bus().noteEquipment();
        }
    }

    private static String describe(String type, String id, int other) {
        return switch (type) {
            case "B" -> "the branch to bus " + other;
            case "2", "3" -> "the transformer to bus " + other;
            case "L" -> "a load";
            case "M" -> "a generator";
            case "F", "S" -> "a shunt";
            default -> Text.quote(id);
        };
    }

    private DraftBus bus(int number, String user) {
        DraftBus bus = byNumber.get(number);
        if (bus == null) {
            throw new BadInputException(user + " names bus " + number
                    + ", which is not in the bus data. Add it there, or correct the number.");
        }
        return bus;
    }
}
