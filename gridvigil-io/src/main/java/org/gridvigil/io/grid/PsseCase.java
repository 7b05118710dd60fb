package org.gridvigil.io.grid;

import static org.gridvigil.io.grid.PsseText.unescape;

import com.powsybl.psse.model.pf.PsseFacts;
import com.powsybl.psse.model.pf.PsseGenerator;
import com.powsybl.psse.model.pf.PsseLoad;
import com.powsybl.psse.model.pf.PsseNonTransformerBranch;
import com.powsybl.psse.model.pf.PssePowerFlowModel;
import com.powsybl.psse.model.pf.PsseRates;
import com.powsybl.psse.model.pf.PsseTwoTerminalDcTransmissionLine;
import com.powsybl.psse.model.pf.PsseVoltageSourceConverter;
import com.powsybl.psse.model.pf.PsseVoltageSourceConverterDcTransmissionLine;
import java.util.List;
import java.util.function.Consumer;
import org.gridvigil.BadInputException;
import org.gridvigil.grid.Admittance;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.Grid;
import org.gridvigil.grid.PiModel;
import org.gridvigil.grid.Power;
import org.gridvigil.io.grid.PsseBuses.End;
import org.gridvigil.io.internal.text.Text;

/**
 * Turns a parsed PSS/E case into a grid. It does not go through PowSyBl's network model, which would lose the case's
 * base power, the order of its branches and the exact setting of its switched shunts.
 */
final class PsseCase {
    /** What a line-commutated converter draws for each MW, which the case does not store. Only simulation uses it. */
    private static final double CONVERTER_MVAR = 0.5;

    private static final int BYPASSED = 2;
    private static final int HOLDS_POWER = 2;

    private final PssePowerFlowModel model;
    private final boolean isVersion35;
    private final double base;
    private final DraftGrid draft = new DraftGrid();
    private final PsseBuses buses;

    private PsseCase(PssePowerFlowModel model, int version, Consumer<String> warnings) {
        this.model = model;
        isVersion35 = version == 35;
        base = model.getCaseIdentification().getSbase();
        buses = new PsseBuses(model, draft, warnings);
    }

    static Grid read(GridFile file, PsseText text, String name, Consumer<String> warnings) {
        PssePowerFlowModel model = text.parse();
        try {
            return new PsseCase(model, text.version(), warnings).toGrid(name, warnings);
        } catch (BadInputException e) {
            throw e.at(file.place());
        }
    }

    private Grid toGrid(String name, Consumer<String> warnings) {
        model.getLoads().forEach(this::addLoad);
        model.getGenerators().forEach(this::addGenerator);
        model.getFixedShunts()
                .forEach(shunt -> addShunt(
                        buses.end(shunt.getI(), "F", unescape(shunt.getId())),
                        shunt.getStatus(),
                        new Admittance(shunt.getGl() / base, shunt.getBl() / base),
                        List.of(shunt.getBl())));
        model.getSwitchedShunts()
                .forEach(shunt -> addShunt(
                        buses.end(shunt.getI(), "S", isVersion35 ? unescape(shunt.getId()) : ""),
                        shunt.getStat(),
                        new Admittance(0, shunt.getBinit() / base),
                        PsseShunts.settings(shunt, isVersion35)));
        model.getNonTransformerBranches().forEach(this::addLine);
        PsseTransformers transformers = new PsseTransformers(model, isVersion35, buses, draft);
        model.getTransformers().forEach(transformers::add);
        model.getTwoTerminalDcTransmissionLines().forEach(this::addDcLine);
        model.getVoltageSourceConverterDcTransmissionLines().forEach(this::addVscLine);
        addSeriesDevices(warnings);
        noteOtherEquipment();
        return draft.build(name, base, warnings);
    }

    /** Constant-current and constant-admittance parts are stated at 1 per unit, and are load, not network. */
    private void addLoad(PsseLoad load) {
        End end = buses.end(load.getI(), "L", unescape(load.getId()));
        end.bus().noteEquipment();
        if (load.getStatus() != 0 && end.connected()) {
            end.bus()
                    .addLoad(
                            (load.getPl() + load.getIp() + load.getYp()) / base,
                            (load.getQl() + load.getIq() - load.getYq()) / base);
            if (isVersion35 && load.getDgenm() != 0) {
                end.bus().addLoad(-load.getDgenp() / base, -load.getDgenq() / base);
            }
        }
    }

    private void addGenerator(PsseGenerator generator) {
        End end = buses.end(generator.getI(), "M", unescape(generator.getId()));
        boolean holdsOwnBus = generator.getIreg() == 0 || generator.getIreg() == generator.getI();
        draft.addGenerator(
                end.bus(),
                new Power(generator.getPg() / base, generator.getQg() / base),
                holdsOwnBus ? generator.getVs() : end.bus().voltage().magnitude(),
                generator.getStat() != 0 && end.connected(),
                generator.getPb() / base,
                generator.getPt() / base);
    }

    private void addShunt(End end, int status, Admittance stated, List<Double> megavars) {
        end.bus()
                .addSwitchedShunt(
                        status != 0 && end.connected() ? stated : Admittance.ZERO,
                        megavars.stream().map(setting -> setting / base).toList());
    }

    private void addLine(PsseNonTransformerBranch line) {
        // A negative bus number marks the metered end.
        int i = Math.abs(line.getI());
        int j = Math.abs(line.getJ());
        String circuit = unescape(line.getCkt());
        String label = label(i + "-" + j, circuit, isVersion35 ? unescape(line.getName()) : "");
        End from = buses.end(i, "B", circuit, j, 0);
        End to = buses.end(j, "B", circuit, i, 0);
        try {
            draft.addBranch(new Branch(
                    from.bus().position(),
                    to.bus().position(),
                    new PiModel(
                            line.getR(),
                            line.getX(),
                            new Admittance(line.getGi(), line.getBi() + line.getB() / 2),
                            new Admittance(line.getGj(), line.getBj() + line.getB() / 2),
                            1,
                            0),
                    Branch.Connection.of(line.getSt() != 0 && from.connected(), line.getSt() != 0 && to.connected()),
                    rating(line.getRates(), isVersion35, base),
                    label));
        } catch (BadInputException e) {
            throw e.at("branch " + label);
        }
    }

    static String label(String ends, String circuit, String name) {
        return ends + " circuit " + (circuit.isEmpty() ? "1" : circuit) + (name.isEmpty() ? "" : " " + name);
    }

    static double rating(PsseRates rates, boolean isVersion35, double base) {
        double first = isVersion35 ? rates.getRate1() : rates.getRatea();
        return first > 0 ? first / base : Branch.UNRATED;
    }

    private void addDcLine(PsseTwoTerminalDcTransmissionLine line) {
        // The set value is MW in mode 1, and amperes in mode 2.
        double power = line.getMdc() == 0
                ? 0
                : Math.abs(line.getSetvl()) * (line.getMdc() == 2 ? line.getVschd() / 1000 : 1) / base;
        String name = unescape(line.getName());
        buses.end(line.getRectifier().getIp(), "D", name).bus().addLoad(power, CONVERTER_MVAR * power);
        buses.end(line.getInverter().getIp(), "D", name).bus().addLoad(-power, CONVERTER_MVAR * power);
    }

    private void addVscLine(PsseVoltageSourceConverterDcTransmissionLine line) {
        List<PsseVoltageSourceConverter> ends = List.of(line.getConverter1(), line.getConverter2());
        ends.forEach(end -> buses.noteEquipment(end.getIbus(), "V", unescape(line.getName())));
        for (int side = 0; side < 2 && line.getMdc() != 0; side++) {
            if (ends.get(side).getType() == HOLDS_POWER) {
                double fedIn = ends.get(side).getDcset() / base;
                buses.end(ends.get(side).getIbus(), "V", unescape(line.getName()))
                        .bus()
                        .addLoad(-fedIn, 0);
                buses.end(ends.get(1 - side).getIbus(), "V", unescape(line.getName()))
                        .bus()
                        .addLoad(fedIn, 0);
            }
        }
    }

    /** The case stores no output for these, but their buses have an injection. */
    private void noteOtherEquipment() {
        for (PsseFacts device : model.getFacts()) {
            buses.noteEquipment(device.getI(), "A", unescape(device.getName()));
            buses.noteEquipment(device.getJ(), "A", unescape(device.getName()));
        }
        model.getInductionMachines()
                .forEach(machine -> buses.noteEquipment(machine.getI(), "I", unescape(machine.getId())));
        model.getMultiTerminalDcTransmissionLines()
                .forEach(line -> line.getDcConverters()
                        .forEach(converter -> buses.noteEquipment(converter.getIb(), "N", unescape(line.getName()))));
    }

    private void addSeriesDevices(Consumer<String> warnings) {
        List<PsseFacts> devices = model.getFacts().stream()
                .filter(device -> device.getJ() != 0 && device.getMode() != 0)
                .toList();
        for (PsseFacts device : devices) {
            double power = device.getMode() == BYPASSED ? 0 : device.getPdes() / base;
            buses.end(device.getI(), "A", unescape(device.getName())).bus().addLoad(power, 0);
            buses.end(device.getJ(), "A", unescape(device.getName())).bus().addLoad(-power, 0);
        }
        if (!devices.isEmpty()) {
            warnings.accept(
                    "series FACTS devices have no fixed impedance, so what flows through these counts as load and"
                            + " generation at their ends: "
                            + Text.few(devices.stream()
                                    .map(device -> unescape(device.getName()))
                                    .toList()) + ".");
        }
    }
}
