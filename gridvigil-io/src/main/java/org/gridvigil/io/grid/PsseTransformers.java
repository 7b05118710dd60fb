package org.gridvigil.io.grid;

import static org.gridvigil.io.grid.PsseText.unescape;

import com.powsybl.psse.model.pf.PssePowerFlowModel;
import com.powsybl.psse.model.pf.PsseRates;
import com.powsybl.psse.model.pf.PsseTransformer;
import com.powsybl.psse.model.pf.PsseTransformerWinding;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.complex.Complex;
import org.gridvigil.BadInputException;
import org.gridvigil.grid.Admittance;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.Bus;
import org.gridvigil.grid.PiModel;
import org.gridvigil.grid.Voltage;
import org.gridvigil.io.grid.PsseBuses.End;

/** Brings PSS/E's transformers to per unit. The codes CW, CZ and CM say in which units each value is given. */
final class PsseTransformers {
    private static final double WATTS_PER_MEGAWATT = 1e6;

    /** The status that takes only winding 1, 2 or 3 out of service. */
    private static final List<Integer> ONLY_OPEN = List.of(4, 2, 3);

    /** The values of COD for a symmetric and an asymmetric phase shifter. */
    private static final List<Integer> SHIFTING_CONTROLS = List.of(3, 5);

    /** A share of the ratio. A range that is further from it was left at its default, in another unit. */
    private static final double MAX_DISTANCE_FROM_RANGE = 0.2;

    private final double base;
    private final boolean isVersion35;
    private final ImpedanceCorrections corrections;
    private final PsseBuses buses;
    private final DraftGrid draft;

    PsseTransformers(PssePowerFlowModel model, boolean isVersion35, PsseBuses buses, DraftGrid draft) {
        base = model.getCaseIdentification().getSbase();
        corrections = new ImpedanceCorrections(model, isVersion35);
        this.isVersion35 = isVersion35;
        this.buses = buses;
        this.draft = draft;
    }

    void add(PsseTransformer source) {
        int i = Math.abs(source.getI());
        int j = Math.abs(source.getJ());
        int k = Math.abs(source.getK());
        String circuit = unescape(source.getCkt());
        String label = PsseCase.label(i + "-" + j + (k == 0 ? "" : "-" + k), circuit, unescape(source.getName()));
        try {
            if (k == 0) {
                addTwoWindings(source, buses.end(i, "2", circuit, j, 0), buses.end(j, "2", circuit, i, 0), label);
            } else {
                String star = i + "_" + j + "_" + k;
                addThreeWindings(
                        source,
                        List.of(
                                buses.end(i, "3", circuit, j, k),
                                buses.end(j, "3", circuit, i, k),
                                buses.end(k, "3", circuit, i, j)),
                        List.of(star, star + "_" + circuit),
                        label);
            }
        } catch (BadInputException e) {
            throw e.at("transformer " + label);
        }
    }

    // Ratios t₁ and t₂ on either side of z are one ratio t₁/t₂ in front of z t₂².
    private void addTwoWindings(PsseTransformer source, End from, End to, String label) {
        PsseTransformerWinding winding = source.getWinding1();
        double first = ratio(source, winding, from.bus());
        double second = ratio(source, source.getWinding2(), to.bus());
        Complex impedance = impedance(source, source.getR12(), source.getX12(), source.getSbase12())
                .multiply(corrections.factor(winding, first))
                .multiply(second * second);
        boolean inService = source.getStat() != 0;
        Branch branch = new Branch(
                from.bus().position(),
                to.bus().position(),
                model(impedance, magnetising(source, from.bus()), first / second, winding),
                Branch.Connection.of(inService && from.connected(), inService && to.connected()),
                PsseCase.rating(source.getWinding1Rates(), isVersion35, base),
                label);
        draft.addBranch(withSteps(branch, winding, given -> perUnit(source, winding, from.bus(), given) / second));
    }

    // Each winding is a branch to a star point, with z₁ = (z₁₂ + z₃₁ − z₂₃)/2 and so on.
    private void addThreeWindings(PsseTransformer source, List<End> ends, List<String> names, String label) {
        List<PsseTransformerWinding> windings =
                List.of(source.getWinding1(), source.getWinding2(), source.getWinding3());
        List<PsseRates> rates =
                List.of(source.getWinding1Rates(), source.getWinding2Rates(), source.getWinding3Rates());
        Complex[] pairs = {
            impedance(source, source.getR12(), source.getX12(), source.getSbase12()),
            impedance(source, source.getR23(), source.getX23(), source.getSbase23()),
            impedance(source, source.getR31(), source.getX31(), source.getSbase31())
        };
        boolean correctsPairs = isVersion35 && source.getZcod() == 1;
        double[] ratios = new double[3];
        Complex[] factors = new Complex[3];
        for (int leg = 0; leg < 3; leg++) {
            ratios[leg] = ratio(source, windings.get(leg), ends.get(leg).bus());
            factors[leg] = corrections.factor(windings.get(leg), ratios[leg]);
            pairs[leg] = correctsPairs ? pairs[leg].multiply(factors[leg]) : pairs[leg];
        }
        DraftBus star = draft.addBus(
                names, ends.get(0).bus().baseKv(), new Voltage(source.getVmstar(), Math.toRadians(source.getAnstar())));
        star.setType(source.getStat() == 0 ? Bus.Type.ISOLATED : Bus.Type.LOAD);
        for (int leg = 0; leg < 3; leg++) {
            Complex impedance = pairs[leg]
                    .add(pairs[(leg + 2) % 3])
                    .subtract(pairs[(leg + 1) % 3])
                    .divide(2);
            End end = ends.get(leg);
            boolean inService = source.getStat() != 0 && source.getStat() != ONLY_OPEN.get(leg);
            PsseTransformerWinding winding = windings.get(leg);
            Branch branch = new Branch(
                    end.bus().position(),
                    star.position(),
                    model(
                            correctsPairs ? impedance : impedance.multiply(factors[leg]),
                            leg == 0 ? magnetising(source, end.bus()) : Complex.ZERO,
                            ratios[leg],
                            windings.get(leg)),
                    Branch.Connection.of(inService && end.connected(), inService),
                    PsseCase.rating(rates.get(leg), isVersion35, base),
                    label + ", winding " + (leg + 1));
            draft.addBranch(withSteps(branch, winding, given -> perUnit(source, winding, end.bus(), given)));
        }
    }

    /**
     * Adds the NTP positions from RMI to RMA. They are degrees if the winding controls active power, and else in the
     * unit of its ratio. With no control they are often only PSS/E's defaults, so the ratio must then be one of them.
     */
    private static DraftBranch withSteps(Branch branch, PsseTransformerWinding winding, DoubleUnaryOperator toRatio) {
        List<Double> positions = Steps.between(winding.getRmi(), winding.getRma(), winding.getNtp());
        if (SHIFTING_CONTROLS.contains(Math.abs(winding.getCod()))) {
            return new DraftBranch(
                    branch, List.of(), positions.stream().map(Math::toRadians).toList());
        }
        List<Double> ratios = positions.stream().map(toRatio::applyAsDouble).toList();
        double tap = branch.model().tap();
        boolean real = winding.getCod() == 0
                ? Steps.has(ratios, tap)
                : ratios.stream().anyMatch(ratio -> Math.abs(ratio / tap - 1) < MAX_DISTANCE_FROM_RANGE);
        return new DraftBranch(branch, real ? ratios : List.of(), List.of());
    }

    /** PSS/E puts the magnetising admittance on the bus's side of the ratio, and a {@link PiModel} on the other. */
    private static PiModel model(Complex impedance, Complex magnetising, double tap, PsseTransformerWinding winding) {
        return new PiModel(
                impedance.getReal(),
                impedance.getImaginary(),
                new Admittance(magnetising.getReal() * tap * tap, magnetising.getImaginary() * tap * tap),
                Admittance.ZERO,
                tap,
                Math.toRadians(winding.getAng()));
    }

    private static double ratio(PsseTransformer source, PsseTransformerWinding winding, DraftBus bus) {
        return perUnit(source, winding, bus, winding.getWindv());
    }

    // CW 1: per unit of the bus's base voltage.  2: kV.  3: per unit of the winding's nominal voltage.
    private static double perUnit(PsseTransformer source, PsseTransformerWinding winding, DraftBus bus, double given) {
        return switch (source.getCw()) {
            case 1 -> Double.isNaN(given) ? 1 : given;
            case 2 -> Double.isNaN(given) ? 1 : given / baseKv(bus);
            case 3 -> (Double.isNaN(given) ? 1 : given) * nominal(winding, bus);
            default -> throw unknown("CW", source.getCw());
        };
    }

    private static double nominal(PsseTransformerWinding winding, DraftBus bus) {
        return winding.getNomv() == 0 ? 1 : winding.getNomv() / baseKv(bus);
    }

    private static double baseKv(DraftBus bus) {
        if (!(bus.baseKv() > 0)) {
            throw new BadInputException(
                    "it is given in kV, but bus " + bus.names().get(0) + " has no base voltage. Give the bus one.");
        }
        return bus.baseKv();
    }

    // CZ 1: per unit on the case's base.  2: on the winding's.  3: load loss in watts, and |z| on the winding's base.
    private Complex impedance(PsseTransformer source, double r, double x, double statedBase) {
        double ownBase = ownBase(statedBase);
        double loss = r / WATTS_PER_MEGAWATT / ownBase;
        return switch (source.getCz()) {
            case 1 -> new Complex(r, x);
            case 2 -> new Complex(r, x).multiply(base / ownBase);
            case 3 -> new Complex(loss, Math.copySign(otherSide(x, loss), x)).multiply(base / ownBase);
            default -> throw unknown("CZ", source.getCz());
        };
    }

    // CM 1: per unit on the case's base.  2: no-load loss in watts, and exciting current on the winding's base.
    private Complex magnetising(PsseTransformer source, DraftBus bus) {
        if (source.getCm() == 1) {
            return new Complex(source.getMag1(), source.getMag2());
        }
        if (source.getCm() != 2) {
            throw unknown("CM", source.getCm());
        }
        double conductance = source.getMag1() / WATTS_PER_MEGAWATT / base;
        double size = source.getMag2() * ownBase(source.getSbase12()) / base;
        return new Complex(conductance, -otherSide(size, conductance))
                .divide(Math.pow(nominal(source.getWinding1(), bus), 2));
    }

    private double ownBase(double stated) {
        return stated > 0 ? stated : base;
    }

    private static double otherSide(double hypotenuse, double side) {
        return Math.sqrt(Math.max(0, hypotenuse * hypotenuse - side * side));
    }

    private static BadInputException unknown(String code, int value) {
        return new BadInputException(code + " is " + value + ", which PSS/E does not define. Correct it.");
    }
}
