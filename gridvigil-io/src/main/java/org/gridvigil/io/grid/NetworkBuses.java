package org.gridvigil.io.grid;

import com.powsybl.iidm.network.Bus;
import com.powsybl.iidm.network.BusbarSection;
import com.powsybl.iidm.network.Identifiable;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.Terminal;
import com.powsybl.iidm.network.TopologyKind;
import com.powsybl.iidm.network.VoltageLevel;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gridvigil.grid.Voltage;

/**
 * The buses of a PowSyBl network, under the names that their owner knows. A bus-branch level keeps its buses. In a
 * node-breaker level, what closed switches join is one bus.
 */
final class NetworkBuses {
    /** What PowSyBl makes of the bus numbers of PSS/E, IEEE CDF and MATPOWER. */
    private static final Pattern NUMBERED = Pattern.compile("(?:B|BUS-)(\\d+)");

    private static final Pattern UUID_LIKE = Pattern.compile("\\p{XDigit}{8}-?\\p{XDigit}{4}-?\\p{XDigit}{4}");

    private static final Pattern ONLY_A_VOLTAGE = Pattern.compile("(?i)[\\d., ]*+(?:kV)?");

    private final DraftGrid draft;
    private final Map<String, Integer> levelsNamed = new HashMap<>();
    private final boolean isCgmes;
    private final Map<String, DraftBus> byId = new HashMap<>();

    NetworkBuses(Network network, DraftGrid draft) {
        this.draft = draft;
        isCgmes = network.getSourceFormat().equals("CGMES");
        network.getVoltageLevels().forEach(level -> levelsNamed.merge(name(level), 1, Integer::sum));
        for (VoltageLevel level : network.getVoltageLevels()) {
            if (level.getTopologyKind() == TopologyKind.BUS_BREAKER) {
                level.getBusBreakerView().getBuses().forEach(bus -> add(bus, namesOf(bus, level)));
            } else {
                level.getBusView().getBuses().forEach(this::addJoined);
            }
        }
    }

    private List<String> namesOf(Identifiable<?> part, VoltageLevel level) {
        Matcher numbered = NUMBERED.matcher(part.getId());
        if (numbered.matches()) {
            return List.of(numbered.group(1), part.getNameOrId(), part.getId());
        }
        return prefersName(part)
                ? List.of(part.getNameOrId(), levelName(level) + "_" + part.getNameOrId(), part.getId())
                : List.of(part.getId(), part.getNameOrId());
    }

    private boolean prefersName(Identifiable<?> part) {
        return isCgmes || UUID_LIKE.matcher(part.getId()).find();
    }

    /** Returns whichever of its id and its name people use. */
    String name(Identifiable<?> part) {
        return DraftBus.tidy(prefersName(part) ? part.getNameOrId() : part.getId());
    }

    /** Levels are often called just 220.0 or 220 kV, which says little without the substation. */
    private String levelName(VoltageLevel level) {
        String name = name(level);
        boolean isDistinctive = levelsNamed.getOrDefault(name, 0) == 1
                && !ONLY_A_VOLTAGE.matcher(name).matches();
        return isDistinctive
                ? name
                : level.getSubstation()
                        .map(station -> name(station) + "_" + name)
                        .orElse(name);
    }

    private void addJoined(Bus bus) {
        VoltageLevel level = bus.getVoltageLevel();
        List<BusbarSection> busbars = level.getNodeBreakerView()
                .getBusbarSectionStream()
                .filter(busbar -> bus.equals(busbar.getTerminal().getBusView().getBus()))
                .toList();
        DraftBus added = add(bus, busbars.isEmpty() ? unnamedIn(level) : namesOf(busbars.get(0), level));
        busbars.forEach(busbar -> List.of(busbar.getNameOrId(), busbar.getId()).forEach(added::addAlias));
        added.addAlias(levelName(level));
    }

    /**
     * Returns the names for a bus with no busbar. Its level's name is ranked last, so that other buses get theirs
     * first.
     */
    private List<String> unnamedIn(VoltageLevel level) {
        return List.of("", "", "", levelName(level));
    }

    private DraftBus add(Bus bus, List<String> names) {
        double baseKv = bus.getVoltageLevel().getNominalV();
        DraftBus added = draft.addBus(names, baseKv, new Voltage(bus.getV() / baseKv, Math.toRadians(bus.getAngle())));
        if (bus.getVoltageLevel().getTopologyKind() == TopologyKind.BUS_BREAKER) {
            List.of(bus.getNameOrId(), bus.getId()).forEach(added::addAlias);
        }
        byId.put(bus.getId(), added);
        return added;
    }

    DraftBus get(Bus bus) {
        return Objects.requireNonNull(byId.get(bus.getId()));
    }

    /** Returns the bus that a terminal is on, or would be on if it were connected. */
    DraftBus of(Terminal terminal) {
        return nearest(terminal).orElseGet(() -> deadBusIn(terminal.getVoltageLevel()));
    }

    /** Does the same, but gives nothing if the terminal's level has no bus. */
    Optional<DraftBus> nearest(Terminal terminal) {
        return Optional.ofNullable(
                        terminal.getVoltageLevel().getTopologyKind() == TopologyKind.BUS_BREAKER
                                ? terminal.getBusBreakerView().getConnectableBus()
                                : terminal.getBusView().getConnectableBus())
                .map(this::get);
    }

    /** Returns a busbar's bus. PowSyBl has none for a busbar with no feeder, but power may pass it between couplers. */
    DraftBus ofBusbar(BusbarSection busbar) {
        Bus bus = busbar.getTerminal().getBusView().getBus();
        VoltageLevel level = busbar.getTerminal().getVoltageLevel();
        return bus != null
                ? get(bus)
                : byId.computeIfAbsent(
                        busbar.getId(), id -> draft.addBus(namesOf(busbar, level), level.getNominalV(), Voltage.FLAT));
    }

    private DraftBus deadBusIn(VoltageLevel level) {
        return byId.computeIfAbsent(level.getId(), id -> {
            DraftBus dead = draft.addBus(unnamedIn(level), level.getNominalV(), Voltage.FLAT);
            dead.setType(org.gridvigil.grid.Bus.Type.ISOLATED);
            return dead;
        });
    }

    static boolean isConnected(Terminal terminal) {
        return terminal.getVoltageLevel().getTopologyKind() == TopologyKind.BUS_BREAKER
                ? terminal.isConnected()
                : terminal.getBusView().getBus() != null;
    }
}
