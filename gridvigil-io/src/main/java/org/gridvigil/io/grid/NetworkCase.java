package org.gridvigil.io.grid;

import static org.gridvigil.io.grid.NetworkBuses.isConnected;

import com.powsybl.commons.PowsyblException;
import com.powsybl.iidm.network.Generator;
import com.powsybl.iidm.network.HvdcConverterStation;
import com.powsybl.iidm.network.Injection;
import com.powsybl.iidm.network.LccConverterStation;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.ShuntCompensator;
import com.powsybl.iidm.network.Terminal;
import com.powsybl.iidm.network.VoltageLevel;
import com.powsybl.iidm.network.VscConverterStation;
import com.powsybl.iidm.network.extensions.SlackTerminal;
import com.powsybl.iidm.network.util.HvdcUtils;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.gridvigil.BadInputException;
import org.gridvigil.grid.Admittance;
import org.gridvigil.grid.Bus;
import org.gridvigil.grid.Grid;
import org.gridvigil.grid.Power;

/** Turns a PowSyBl network into a grid. */
final class NetworkCase {
    /** These formats have ohms and MW, and no base power of their own. */
    static final double BASE_MVA = 100;

    private final DraftGrid draft = new DraftGrid();
    private final NetworkBuses buses;

    private NetworkCase(Network network) {
        buses = new NetworkBuses(network, draft);
    }

    /** {@code order} gives the place in the file of each id. */
    static Grid read(
            String place,
            Network network,
            Map<String, Integer> order,
            String name,
            boolean keepsCouplers,
            Consumer<String> warnings) {
        try {
            List<BusCouplers.Coupler> couplers = keepsCouplers ? BusCouplers.takeOut(network) : List.of();
            NetworkCase converted = new NetworkCase(network);
            new NetworkBranches(converted.buses, converted.draft, order).addAll(network, couplers);
            converted.addInjections(network);
            network.getVoltageLevels().forEach(converted::markReference);
            return converted.draft.build(name, BASE_MVA, warnings);
        } catch (BadInputException e) {
            throw e.at(place);
        } catch (PowsyblException e) {
            throw new BadInputException(
                    place + ": the grid is incomplete (" + NetworkFiles.reason(e)
                            + "). Export it with its tap and shunt positions.",
                    e);
        }
    }

    private void addInjections(Network network) {
        network.getGenerators().forEach(this::addGenerator);
        network.getLoads().forEach(load -> addLoad(load, load.getP0(), load.getQ0()));
        network.getBatteries().forEach(battery -> addLoad(battery, -battery.getTargetP(), -battery.getTargetQ()));
        network.getStaticVarCompensators()
                .forEach(compensator ->
                        addLoad(compensator, 0, compensator.getTerminal().getQ()));
        network.getHvdcConverterStations().forEach(this::addConverter);
        network.getShuntCompensators().forEach(this::addShunt);
    }

    private void addLoad(Injection<?> load, double megawatts, double megavars) {
        if (isConnected(load.getTerminal())) {
            buses.of(load.getTerminal()).addLoad(megawatts / BASE_MVA, megavars / BASE_MVA);
        } else {
            buses.nearest(load.getTerminal()).ifPresent(DraftBus::noteEquipment);
        }
    }

    private void addConverter(HvdcConverterStation<?> station) {
        if (station.getHvdcLine() == null) {
            buses.nearest(station.getTerminal()).ifPresent(DraftBus::noteEquipment);
            return;
        }
        double drawn = -HvdcUtils.getConverterStationTargetP(station);
        if (station instanceof LccConverterStation lcc) {
            addLoad(station, drawn, HvdcUtils.getLccConverterStationLoadTargetQ(lcc));
        } else if (station instanceof VscConverterStation vsc) {
            addLoad(
                    station,
                    drawn,
                    vsc.isVoltageRegulatorOn() ? vsc.getTerminal().getQ() : -vsc.getReactivePowerSetpoint());
        }
    }

    private void addShunt(ShuntCompensator shunt) {
        boolean connected = isConnected(shunt.getTerminal());
        buses.nearest(shunt.getTerminal()).ifPresent(bus -> {
            double ohms = bus.baseKv() * bus.baseKv() / BASE_MVA;
            bus.addSwitchedShunt(
                    connected ? new Admittance(shunt.getG() * ohms, shunt.getB() * ohms) : Admittance.ZERO,
                    IntStream.rangeClosed(0, Math.min(shunt.getMaximumSectionCount(), Steps.MAX_POSITIONS))
                            .mapToObj(sections -> shunt.getB(sections) * ohms)
                            .toList());
        });
    }

    /**
     * Adds a generator. The power flow here has no remote voltage control, so a generator that regulates another bus
     * holds its own at the voltage that the file gives.
     */
    private void addGenerator(Generator generator) {
        DraftBus bus = buses.of(generator.getTerminal());
        boolean inService = isConnected(generator.getTerminal());
        Terminal held = generator.getRegulatingTerminal();
        boolean holds = inService && generator.isVoltageRegulatorOn();
        if (holds && bus.type() == Bus.Type.LOAD) {
            bus.setType(Bus.Type.GENERATOR);
        }
        draft.addGenerator(
                bus,
                new Power(generator.getTargetP() / BASE_MVA, generator.getTargetQ() / BASE_MVA),
                holds && buses.of(held).equals(bus)
                        ? generator.getTargetV() / bus.baseKv()
                        : bus.voltage().magnitude(),
                inService,
                generator.getMinP() / BASE_MVA,
                generator.getMaxP() / BASE_MVA);
    }

    private void markReference(VoltageLevel level) {
        SlackTerminal slack = level.getExtension(SlackTerminal.class);
        if (slack != null && slack.getTerminal() != null && isConnected(slack.getTerminal())) {
            buses.of(slack.getTerminal()).setType(Bus.Type.REFERENCE);
        }
    }
}
