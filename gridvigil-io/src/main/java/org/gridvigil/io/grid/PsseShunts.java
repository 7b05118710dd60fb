package org.gridvigil.io.grid;

import com.powsybl.psse.model.pf.PsseSwitchedShunt;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** The settings of PSS/E's switched shunts. Each has up to eight blocks of N equal steps. */
final class PsseShunts {
    /** The value of MODSW for a shunt that is adjusted without steps. */
    private static final int CONTINUOUS = 2;

    /** The value of ADJM for a shunt whose steps are switched in any order. */
    private static final int ANY_ORDER = 1;

    private record Block(int steps, double megavars) {}

    private PsseShunts() {}

    /** Returns all that a shunt can give at 1 per unit, in MVAr. */
    static List<Double> settings(PsseSwitchedShunt shunt, boolean isVersion35) {
        List<Block> blocks = blocks(shunt, isVersion35);
        List<Double> settings = shunt.getAdjm() == ANY_ORDER ? inAnyOrder(blocks) : inListedOrder(blocks);
        return shunt.getModsw() == CONTINUOUS && settings.size() > 1
                ? Steps.between(Collections.min(settings), Collections.max(settings), Steps.MAX_POSITIONS)
                : settings;
    }

    /** Reactors and capacitors are each switched on in the order of their blocks, and never together. */
    private static List<Double> inListedOrder(List<Block> blocks) {
        List<Double> settings = new ArrayList<>(List.of(0.0));
        double[] sums = new double[2];
        for (Block block : blocks) {
            int kind = block.megavars() < 0 ? 0 : 1;
            for (int step = 0; step < block.steps(); step++) {
                sums[kind] += block.megavars();
                settings.add(sums[kind]);
            }
        }
        return settings;
    }

    private static List<Double> inAnyOrder(List<Block> blocks) {
        List<Double> settings = List.of(0.0);
        for (Block block : blocks) {
            List<Double> ofBlock = IntStream.rangeClosed(0, block.steps())
                    .mapToObj(steps -> steps * block.megavars())
                    .toList();
            settings = Steps.combined(settings, ofBlock, Double::sum);
        }
        return settings;
    }

    /** The first empty block ends the list. Version 35 can take single blocks out of service. */
    private static List<Block> blocks(PsseSwitchedShunt shunt, boolean isVersion35) {
        int[] steps = {
            shunt.getN1(), shunt.getN2(), shunt.getN3(), shunt.getN4(),
            shunt.getN5(), shunt.getN6(), shunt.getN7(), shunt.getN8()
        };
        double[] sizes = {
            shunt.getB1(), shunt.getB2(), shunt.getB3(), shunt.getB4(),
            shunt.getB5(), shunt.getB6(), shunt.getB7(), shunt.getB8()
        };
        int[] statuses = isVersion35
                ? new int[] {
                    shunt.getS1(), shunt.getS2(), shunt.getS3(), shunt.getS4(),
                    shunt.getS5(), shunt.getS6(), shunt.getS7(), shunt.getS8()
                }
                : new int[0];
        return IntStream.range(0, steps.length)
                .takeWhile(block -> steps[block] > 0 && sizes[block] != 0)
                .filter(block -> !isVersion35 || statuses[block] != 0)
                .mapToObj(block -> new Block(Math.min(steps[block], Steps.MAX_POSITIONS), sizes[block]))
                .toList();
    }
}
