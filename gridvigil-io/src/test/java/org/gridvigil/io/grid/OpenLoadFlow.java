package org.gridvigil.io.grid;

import static org.assertj.core.api.Assertions.assertThat;

import com.powsybl.iidm.network.Branch;
import com.powsybl.iidm.network.Bus;
import com.powsybl.iidm.network.DanglingLine;
import com.powsybl.iidm.network.Identifiable;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.ShuntCompensator;
import com.powsybl.iidm.network.Terminal;
import com.powsybl.iidm.network.ThreeWindingsTransformer;
import com.powsybl.iidm.network.TieLine;
import com.powsybl.loadflow.LoadFlow;
import com.powsybl.loadflow.LoadFlowParameters;
import com.powsybl.openloadflow.OpenLoadFlowParameters;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.gridvigil.grid.Power;
import org.gridvigil.grid.Voltage;

/** A network as open-loadflow solves it, with no help from the product. */
final class OpenLoadFlow {
    /**
     * A branch, or a winding of a three-winding transformer.
     *
     * @param winding 1 to 3, or 0
     * @param inner the voltage of the star point or boundary point, where the branch has only one terminal
     */
    record Link(Identifiable<?> source, int winding, List<Terminal> terminals, Optional<Voltage> inner) {}

    private OpenLoadFlow() {}

    static List<Link> solve(Network network) {
        LoadFlowParameters parameters = new LoadFlowParameters()
                .setUseReactiveLimits(false)
                .setVoltageInitMode(LoadFlowParameters.VoltageInitMode.DC_VALUES);
        OpenLoadFlowParameters.create(parameters)
                .setNewtonRaphsonConvEpsPerEq(1e-10)
                .setSlackBusPMaxMismatch(1e-6);
        assertThat(LoadFlow.run(network, parameters).isFullyConverged()).isTrue();
        List<Link> links = new ArrayList<>();
        for (Branch<?> branch : network.getBranches()) {
            if (!(branch instanceof TieLine)) {
                links.add(new Link(branch, 0, List.of(branch.getTerminal1(), branch.getTerminal2()), Optional.empty()));
            }
        }
        for (ThreeWindingsTransformer star : network.getThreeWindingsTransformers()) {
            Voltage voltage = voltage(
                    Double.parseDouble(star.getProperty("v")) / star.getRatedU0(),
                    Double.parseDouble(star.getProperty("angle")));
            star.getLegs()
                    .forEach(leg -> links.add(
                            new Link(star, leg.getSide().getNum(), List.of(leg.getTerminal()), Optional.of(voltage))));
        }
        for (DanglingLine line : network.getDanglingLines()) {
            double nominal = line.getTerminal().getVoltageLevel().getNominalV();
            links.add(new Link(
                    line,
                    0,
                    List.of(line.getTerminal()),
                    Optional.of(voltage(
                            line.getBoundary().getV() / nominal,
                            line.getBoundary().getAngle()))));
        }
        return links;
    }

    private static Voltage voltage(double magnitude, double degrees) {
        return new Voltage(magnitude, Math.toRadians(degrees));
    }

    static Optional<Voltage> voltageAt(Terminal terminal) {
        return Optional.ofNullable(terminal.getBusView().getBus())
                .map(bus -> voltage(bus.getV() / bus.getVoltageLevel().getNominalV(), bus.getAngle()));
    }

    /** Returns what a terminal's bus gives to its branches and shunts, in MW and MVAr: its generation minus its load. */
    static Power injectionAt(Terminal terminal) {
        Bus bus = terminal.getBusView().getBus();
        List<? extends Terminal> network = bus.getConnectedTerminalStream()
                .filter(device -> Stream.<Class<?>>of(
                                Branch.class,
                                ThreeWindingsTransformer.class,
                                ShuntCompensator.class,
                                DanglingLine.class)
                        .anyMatch(type -> type.isInstance(device.getConnectable())))
                .toList();
        // A shunt with no conductance is left without an active power.
        return new Power(
                network.stream()
                        .mapToDouble(Terminal::getP)
                        .filter(Double::isFinite)
                        .sum(),
                network.stream().mapToDouble(Terminal::getQ).sum());
    }
}
