package org.gridvigil.simulation.internal;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.gridvigil.grid.Generator;
import org.gridvigil.grid.Grid;
import org.gridvigil.internal.model.Islands;
import org.gridvigil.simulation.FieldEffect;
import org.gridvigil.simulation.FieldEvent;

/** Every two hours, the last transfer of output between two generating buses gives way to a new one. Not thread-safe. */
final class Redispatch {
    private record Transfer(int from, int to, double power) {}

    private static final int PERIOD = 120;
    private static final int RAMP_SCANS = 5;

    // A transfer, as a share of the smaller of the two outputs in the grid file
    private static final double MIN_SHARE = 0.2;
    private static final double MAX_SHARE = 0.4;

    /** The pairs that are tried for one transfer. If the grid allows none of them, there is no transfer. */
    private static final int MAX_TRIES = 10;

    private final Plant plant;
    private final Draws draws;
    private final Islands islands;
    private final double[] outputs;

    /** The larger half of the generating buses, since moving a small unit would not show. */
    private final int[] large;

    private final Map<Long, Optional<Transfer>> transfers = new HashMap<>();
    private Optional<Transfer> ramping = Optional.empty();

    Redispatch(Plant plant, Draws run) {
        this.plant = plant;
        draws = run.of(FieldEffect.REDISPATCH);
        Grid grid = plant.setup().grid();
        islands = new Islands(grid, grid::isLive);
        outputs = new double[grid.buses().size()];
        grid.generators().stream()
                .filter(Generator::inService)
                .forEach(unit -> outputs[unit.bus()] += unit.output().active());
        List<Integer> generating = IntStream.range(0, outputs.length)
                .filter(bus -> outputs[bus] > 0)
                .boxed()
                .sorted(Comparator.comparing(bus -> -outputs[bus]))
                .toList();
        large = generating.stream()
                .limit(Math.max(2, generating.size() / 2))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    /** Adds the transfers of a scan to the injections. */
    void apply(long scan, Injections injections) {
        if (!plant.field().has(FieldEffect.REDISPATCH) || large.length < 2) {
            return;
        }
        Occurrence ramp = Occurrence.around(scan, PERIOD, RAMP_SCANS, draws);
        double done = Math.max(0, Math.min(1, (scan - ramp.first() + 1.0) / RAMP_SCANS));
        transfers.remove(ramp.period() - 2);
        Optional<Transfer> next = transfers.computeIfAbsent(ramp.period(), this::choose);
        transfers
                .computeIfAbsent(ramp.period() - 1, this::choose)
                .ifPresent(old -> injections.transfer(old.from(), old.to(), (1 - done) * old.power()));
        next.ifPresent(transfer -> injections.transfer(transfer.from(), transfer.to(), done * transfer.power()));
        ramping = next.filter(transfer -> ramp.covers(scan));
    }

    private Optional<Transfer> choose(long period) {
        SplittableRandom random = draws.of("transfer").at(period).random();
        for (int tries = 0; tries < MAX_TRIES; tries++) {
            int[] pair = random.ints(0, large.length)
                    .distinct()
                    .limit(2)
                    .map(index -> large[index])
                    .toArray();
            double power = random.nextDouble(MIN_SHARE, MAX_SHARE) * Math.min(outputs[pair[0]], outputs[pair[1]]);
            if (islands.of(pair[0]) == islands.of(pair[1]) && plant.check().allowsTransfer(pair[0], pair[1], power)) {
                return Optional.of(new Transfer(pair[0], pair[1], power));
            }
        }
        return Optional.empty();
    }

    void addEvents(Set<FieldEvent> events) {
        Grid grid = plant.setup().grid();
        ramping.ifPresent(transfer -> events.add(new FieldEvent(
                FieldEffect.REDISPATCH,
                grid.buses().get(transfer.to()).id(),
                String.format(
                        Locale.ROOT,
                        "takes %.1f MW from %s",
                        transfer.power() * grid.baseMva(),
                        grid.buses().get(transfer.from()).id()))));
    }
}
