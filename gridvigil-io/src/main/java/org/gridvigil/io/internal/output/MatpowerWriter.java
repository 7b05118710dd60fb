package org.gridvigil.io.internal.output;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.Bus;
import org.gridvigil.grid.Generator;
import org.gridvigil.grid.Grid;
import org.gridvigil.grid.PiModel;
import org.gridvigil.io.internal.text.TextFiles;

/** Writes a grid as a MATPOWER case, without its costs and the names of its buses. */
final class MatpowerWriter {
    private MatpowerWriter() {}

    /** Returns whether the format can hold the network: it has only numbered buses, and plain branches with no tap tables. */
    static boolean canWrite(Grid grid) {
        return grid.controls().isEmpty()
                && grid.buses().stream().allMatch(bus -> bus.id().matches("[1-9]\\d{0,8}"))
                && grid.branches().stream()
                        .allMatch(branch ->
                                branch.model().fromShunt().equals(branch.model().toShunt())
                                        && branch.model().fromShunt().conductance() == 0
                                        && !branch.hangsOn(branch.from())
                                        && !branch.hangsOn(branch.to()));
    }

    static void write(Path file, Grid grid) {
        String text = "function mpc = grid\nmpc.version = '2';\nmpc.baseMVA = " + grid.baseMva() + ";\n"
                + table("bus", grid.buses().stream().map(bus -> row(bus, grid.baseMva())))
                + table("gen", grid.generators().stream().map(generator -> row(generator, grid)))
                + table("branch", grid.branches().stream().map(branch -> row(branch, grid)));
        TextFiles.write(file, text);
    }

    private static String table(String name, Stream<List<Object>> rows) {
        return rows.map(row -> row.stream().map(String::valueOf).collect(Collectors.joining("\t", "\t", ";\n")))
                .collect(Collectors.joining("", "mpc." + name + " = [\n", "];\n"));
    }

    // bus_i type Pd Qd Gs Bs area Vm Va baseKV zone Vmax Vmin
    private static List<Object> row(Bus bus, double base) {
        int type = switch (bus.type()) {
            case LOAD -> 1;
            case GENERATOR -> 2;
            case REFERENCE -> 3;
            case ISOLATED -> 4;
        };
        return List.of(
                bus.id(),
                type,
                base * bus.load().active(),
                base * bus.load().reactive(),
                base * bus.shunt().conductance(),
                base * bus.shunt().susceptance(),
                1,
                bus.voltage().magnitude(),
                Math.toDegrees(bus.voltage().angle()),
                bus.baseKv(),
                1,
                1.1,
                0.9);
    }

    // bus Pg Qg Qmax Qmin Vg mBase status Pmax Pmin
    private static List<Object> row(Generator generator, Grid grid) {
        double base = grid.baseMva();
        return List.of(
                grid.buses().get(generator.bus()).id(),
                base * generator.output().active(),
                base * generator.output().reactive(),
                "Inf",
                "-Inf",
                generator.voltage(),
                base,
                generator.inService() ? 1 : 0,
                limit(base * generator.maxOutput()),
                limit(base * generator.minOutput()));
    }

    private static String limit(double value) {
        return Double.toString(value).replace("Infinity", "Inf");
    }

    // fbus tbus r x b rateA rateB rateC ratio angle status angmin angmax
    private static List<Object> row(Branch branch, Grid grid) {
        PiModel model = branch.model();
        return List.of(
                grid.buses().get(branch.from()).id(),
                grid.buses().get(branch.to()).id(),
                model.resistance(),
                model.reactance(),
                2 * model.fromShunt().susceptance(),
                Double.isFinite(branch.rating()) ? grid.baseMva() * branch.rating() : 0,
                0,
                0,
                model.tap() == 1 ? 0 : model.tap(),
                Math.toDegrees(model.shift()),
                branch.inService() ? 1 : 0,
                -360,
                360);
    }
}
