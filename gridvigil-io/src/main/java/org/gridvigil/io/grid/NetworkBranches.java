package org.gridvigil.io.grid;

import static org.gridvigil.io.grid.NetworkBuses.isConnected;
import static org.gridvigil.io.grid.NetworkCase.BASE_MVA;

import com.powsybl.iidm.network.DanglingLine;
import com.powsybl.iidm.network.Identifiable;
import com.powsybl.iidm.network.Line;
import com.powsybl.iidm.network.Network;
import com.powsybl.iidm.network.PhaseTapChangerHolder;
import com.powsybl.iidm.network.RatioTapChangerHolder;
import com.powsybl.iidm.network.Switch;
import com.powsybl.iidm.network.TapChangerStep;
import com.powsybl.iidm.network.ThreeWindingsTransformer;
import com.powsybl.iidm.network.TieLine;
import com.powsybl.iidm.network.TopologyKind;
import com.powsybl.iidm.network.TwoWindingsTransformer;
import com.powsybl.iidm.network.VoltageLevel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.complex.Complex;
import org.gridvigil.grid.Admittance;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.Branch.Connection;
import org.gridvigil.grid.Bus;
import org.gridvigil.grid.PiModel;
import org.gridvigil.grid.Voltage;

/** Brings a PowSyBl network's lines, transformers and switches from ohms and siemens to per unit. */
final class NetworkBranches {
    private final NetworkBuses buses;
    private final DraftGrid draft;
    private final Map<String, Integer> order;
    private final Map<String, DraftBus> boundaries = new HashMap<>();

    /** Whether the file describes tap changers. A transformer that has none then cannot move. */
    private boolean describesSteps;

    /** What a transformer or one of its windings has behind its ratio ρ, before its taps are applied. */
    private record Winding(double rho, Complex impedance, Complex magnetising) {}

    NetworkBranches(NetworkBuses buses, DraftGrid draft, Map<String, Integer> order) {
        this.buses = buses;
        this.draft = draft;
        this.order = order;
    }

    void addAll(Network network, List<BusCouplers.Coupler> couplers) {
        describesSteps = TapSteps.areDescribed(network);
        network.getLines().forEach(this::addLine);
        network.getTwoWindingsTransformers().forEach(this::addTransformer);
        network.getThreeWindingsTransformers().forEach(this::addStar);
        network.getDanglingLines().forEach(this::addBoundaryLine);
        couplers.forEach(this::addCoupler);
        for (VoltageLevel level : network.getVoltageLevels()) {
            if (level.getTopologyKind() == TopologyKind.BUS_BREAKER) {
                level.getBusBreakerView()
                        .getSwitches()
                        .forEach(coupler -> addSwitch(coupler, level.getBusBreakerView()));
            }
        }
    }

    private void add(Identifiable<?> source, DraftBus from, DraftBus to, Connection connection, PiModel model) {
        draft.addBranch(new DraftBranch(branch(source, from, to, connection, model)), placeOf(source));
    }

    private Branch branch(Identifiable<?> source, DraftBus from, DraftBus to, Connection connection, PiModel model) {
        return new Branch(from.position(), to.position(), model, connection, Branch.UNRATED, buses.name(source));
    }

    private int placeOf(Identifiable<?> source) {
        return order.getOrDefault(XmlGuard.key(source.getId()), Integer.MAX_VALUE);
    }

    private <T extends RatioTapChangerHolder & PhaseTapChangerHolder> void addWinding(
            Identifiable<?> source, T taps, Branch branch) {
        PiModel model = branch.model();
        draft.addBranch(
                describesSteps
                        ? new DraftBranch(
                                branch, TapSteps.ratios(taps, model.tap()), TapSteps.shifts(taps, model.shift()))
                        : new DraftBranch(branch),
                placeOf(source));
    }

    /** The bays of a ring can join a coupler's two sides by themselves. It then carries nothing. */
    private void addCoupler(BusCouplers.Coupler coupler) {
        DraftBus from = buses.ofBusbar(coupler.from());
        DraftBus to = buses.ofBusbar(coupler.to());
        if (!from.equals(to)) {
            add(
                    coupler.device(),
                    from,
                    to,
                    Connection.of(coupler.closed(), coupler.closed()),
                    PiModel.of(0, 0, 0, 1, 0));
        }
    }

    private void addSwitch(Switch coupler, VoltageLevel.BusBreakerView view) {
        add(
                coupler,
                buses.get(view.getBus1(coupler.getId())),
                buses.get(view.getBus2(coupler.getId())),
                coupler.isOpen() ? Connection.NEITHER : Connection.BOTH,
                PiModel.of(0, 0, 0, 1, 0));
    }

    private void addLine(Line line) {
        DraftBus from = buses.of(line.getTerminal1());
        DraftBus to = buses.of(line.getTerminal2());
        add(
                line,
                from,
                to,
                Connection.of(isConnected(line.getTerminal1()), isConnected(line.getTerminal2())),
                line(
                        from.baseKv(),
                        to.baseKv(),
                        new Complex(line.getR(), line.getX()),
                        new Complex(line.getG1(), line.getB1()),
                        new Complex(line.getG2(), line.getB2())));
    }

    /**
     * Between two nominal voltages a line has two exact forms: with their ratio as a tap, or with no tap and shunts
     * that make up for it. A grid that was once per unit was exported from the second. The DC model ignores shunts, so
     * the form with the smaller ones is taken.
     */
    private static PiModel line(double fromKv, double toKv, Complex impedance, Complex fromShunt, Complex toShunt) {
        double ohms = toKv * toKv / BASE_MVA;
        Complex nearShunt = fromShunt.multiply(ohms);
        Complex farShunt = toShunt.multiply(ohms);
        if (fromKv != toKv && impedance.abs() > 0) {
            // y₁ = (Y₁ + Y (1 − V₂/V₁)) V₁²/S, and likewise y₂
            Complex near = fromShunt
                    .add(impedance.reciprocal().multiply(1 - toKv / fromKv))
                    .multiply(fromKv * fromKv / BASE_MVA);
            Complex far = toShunt.add(impedance.reciprocal().multiply(1 - fromKv / toKv))
                    .multiply(ohms);
            if (near.abs() + far.abs() < nearShunt.abs() + farShunt.abs()) {
                return model(impedance.multiply(BASE_MVA / (fromKv * toKv)), near, far, 1, 0);
            }
        }
        return model(impedance.divide(ohms), nearShunt, farShunt, toKv / fromKv, 0);
    }

    private static PiModel model(Complex impedance, Complex fromShunt, Complex toShunt, double tap, double shift) {
        return new PiModel(
                impedance.getReal(),
                impedance.getImaginary(),
                new Admittance(fromShunt.getReal(), fromShunt.getImaginary()),
                new Admittance(toShunt.getReal(), toShunt.getImaginary()),
                tap,
                shift);
    }

    private void addTransformer(TwoWindingsTransformer source) {
        DraftBus from = buses.of(source.getTerminal1());
        DraftBus to = buses.of(source.getTerminal2());
        Winding winding = new Winding(
                source.getRatedU2() / source.getRatedU1(),
                new Complex(source.getR(), source.getX()),
                new Complex(source.getG(), source.getB()));
        Connection connection = Connection.of(isConnected(source.getTerminal1()), isConnected(source.getTerminal2()));
        addWinding(source, source, branch(source, from, to, connection, transformer(source, winding, from, to)));
    }

    private void addStar(ThreeWindingsTransformer source) {
        DraftBus first = buses.of(source.getLeg1().getTerminal());
        String name = buses.name(source);
        DraftBus star = draft.addBus(
                List.of(name, name + "_star", source.getId()),
                source.getRatedU0(),
                new Voltage(1, first.voltage().angle()));
        if (source.getLegStream().noneMatch(leg -> isConnected(leg.getTerminal()))) {
            star.setType(Bus.Type.ISOLATED);
        }
        for (ThreeWindingsTransformer.Leg leg : source.getLegs()) {
            DraftBus bus = buses.of(leg.getTerminal());
            Winding winding = new Winding(
                    source.getRatedU0() / leg.getRatedU(),
                    new Complex(leg.getR(), leg.getX()),
                    new Complex(leg.getG(), leg.getB()));
            Connection connection = Connection.of(isConnected(leg.getTerminal()), true);
            addWinding(source, leg, branch(source, bus, star, connection, transformer(leg, winding, bus, star)));
        }
    }

    // PowSyBl multiplies the first side's voltage by ρ e^{jα}, and a tap's step changes r, x, g and b by percentages.
    private static <T extends RatioTapChangerHolder & PhaseTapChangerHolder> PiModel transformer(
            T taps, Winding winding, DraftBus from, DraftBus to) {
        List<TapChangerStep<?>> steps = new ArrayList<>();
        taps.getOptionalRatioTapChanger().ifPresent(changer -> steps.add(changer.getCurrentStep()));
        taps.getOptionalPhaseTapChanger().ifPresent(changer -> steps.add(changer.getCurrentStep()));
        double alpha = taps.getOptionalPhaseTapChanger()
                .map(changer -> changer.getCurrentStep().getAlpha())
                .orElse(0.0);
        double rho = winding.rho;
        Complex impedance = winding.impedance;
        Complex magnetising = winding.magnetising;
        for (TapChangerStep<?> step : steps) {
            rho *= step.getRho();
            impedance = changed(impedance, step.getR(), step.getX());
            magnetising = changed(magnetising, step.getG(), step.getB());
        }
        double ohms = to.baseKv() * to.baseKv() / BASE_MVA;
        return model(
                impedance.divide(ohms),
                magnetising.multiply(ohms),
                Complex.ZERO,
                to.baseKv() / (rho * from.baseKv()),
                -Math.toRadians(alpha));
    }

    private static Complex changed(Complex value, double realPercent, double imaginaryPercent) {
        return new Complex(
                value.getReal() * (1 + realPercent / 100), value.getImaginary() * (1 + imaginaryPercent / 100));
    }

    /** A boundary point is a bus: between the halves of a tie line, or with the neighbour's exchange as its load. */
    private void addBoundaryLine(DanglingLine line) {
        DraftBus bus = buses.of(line.getTerminal());
        DraftBus boundary = boundaries.computeIfAbsent(
                line.getTieLine().map(TieLine::getId).orElse(line.getId()),
                key -> draft.addBus(
                        List.of(
                                line.getPairingKey() == null ? "" : line.getPairingKey(),
                                buses.name(line),
                                line.getId()),
                        bus.baseKv(),
                        bus.voltage()));
        if (!line.isPaired()) {
            boundary.noteEquipment();
        }
        if (!line.isPaired() && isConnected(line.getTerminal())) {
            boundary.addLoad(line.getP0() / BASE_MVA, line.getQ0() / BASE_MVA);
            DanglingLine.Generation generation = line.getGeneration();
            if (generation != null) {
                boundary.addLoad(-generation.getTargetP() / BASE_MVA, -generation.getTargetQ() / BASE_MVA);
            }
        }
        add(
                line,
                bus,
                boundary,
                Connection.of(isConnected(line.getTerminal()), true),
                line(
                        bus.baseKv(),
                        boundary.baseKv(),
                        new Complex(line.getR(), line.getX()),
                        new Complex(line.getG(), line.getB()),
                        Complex.ZERO));
    }
}
