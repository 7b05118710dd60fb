package org.gridvigil.benchmarks;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import org.gridvigil.grid.Grid;
import org.gridvigil.io.grid.Grids;
import org.gridvigil.simulation.FieldEffect;

/** Prints how the default detector does on an operated grid, with each field effect alone and with all of them. */
final class FieldTable {
    /** Trials of twelve hours each. They have seeds of their own, which no tuning has seen. */
    private static final List<Long> SEEDS = List.of(101L, 102L, 103L);

    private FieldTable() {}

    /** Takes case names. The first gets a row for each effect, and each gets a row for all effects with a profile. */
    static void run(List<String> cases) {
        System.out.println(
                "| Grid and effects | Opening | False attacks | Innocent meters | Other incidents | Of those, false"
                        + " | Delay, one meter | Delay, three meters | Delay, ramp |\n|---|---|---|---|---|---|---|---|---|");
        Set<FieldEffect> all = EnumSet.allOf(FieldEffect.class);
        for (String name : cases) {
            Grid grid = Grids.read(Workloads.caseFile(name));
            if (name.equals(cases.get(0))) {
                for (FieldEffect effect : all) {
                    printRow("`" + effect.label() + "`", grid, EnumSet.of(FieldEffect.PARTIAL_METERING, effect), false);
                }
                printRow("All, no profile", grid, all, false);
            }
            printRow("`" + name + "`, all, with a profile", grid, all, true);
        }
    }

    private static void printRow(String label, Grid grid, Set<FieldEffect> effects, boolean calibrated) {
        List<FieldDay> days = new ArrayList<>();
        List<double[]> delays = new ArrayList<>();
        for (long seed : SEEDS) {
            FieldTrial trial = new FieldTrial(grid, effects, seed);
            FieldDay day = trial.watch(trial.setup(calibrated));
            days.add(day);
            delays.add(trial.delays(day));
        }
        System.out.println("| "
                + String.join(
                        " | ",
                        label,
                        total(days, FieldDay::openingIncidents),
                        total(days, day -> day.falseAttacks().size()),
                        total(days, day -> day.innocentMeters().size()),
                        total(days, day -> day.otherIncidents().size()),
                        total(days, day -> day.falseOtherIncidents().size()),
                        each(delays, 0),
                        each(delays, 1),
                        each(delays, 2))
                + " |");
    }

    private static String total(List<FieldDay> days, ToIntFunction<FieldDay> count) {
        return Integer.toString(days.stream().mapToInt(count).sum());
    }

    private static String each(List<double[]> delays, int attack) {
        return delays.stream()
                .map(ofTrial ->
                        Double.isFinite(ofTrial[attack]) ? Long.toString(Math.round(ofTrial[attack])) : "missed")
                .collect(Collectors.joining(", "));
    }
}
