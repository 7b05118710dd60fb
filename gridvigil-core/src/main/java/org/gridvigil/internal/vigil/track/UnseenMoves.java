package org.gridvigil.internal.vigil.track;

import static org.gridvigil.internal.vigil.track.TrackingTuning.MAX_TAP_FLOW_SHARE;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MIN_SHUNT_SLOPE;
import static org.gridvigil.internal.vigil.track.TrackingTuning.MIN_TAP_FLOW_SHARE;
import static org.gridvigil.internal.vigil.track.TrackingTuning.UNMETERED_SHUNT_TOLERANCE;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.Control;
import org.gridvigil.grid.Grid;
import org.gridvigil.internal.model.ControlCatalog;
import org.gridvigil.internal.model.Place;
import org.gridvigil.internal.vigil.identify.Hypothesis;
import org.gridvigil.internal.vigil.residual.FittedFrame;

/**
 * Finds the routine move behind a jump of reactive power, where the meters are too few for the move to leave residuals. The
 * states before and after the jump show it then.
 */
record UnseenMoves(Grid grid, ControlCatalog catalog, FittedFrame fit, long since) {
    /** {@code moved} are the buses that jumped most, and {@code around} those and their neighbours. */
    Optional<Hypothesis.Move> find(List<Integer> moved, IntStream around) {
        Stream<Hypothesis.Move> shunts = around.boxed()
                .flatMap(catalog::atBus)
                .filter(place -> place.kind() == Control.Kind.SHUNT)
                .flatMap(place -> ofShunt(place).stream());
        Stream<Hypothesis.Move> taps = moved.stream()
                .limit(2)
                .flatMap(catalog::atBus)
                .filter(place -> place.kind() == Control.Kind.TAP)
                .distinct()
                .flatMap(place -> ofTap(place).stream())
                .sorted(Comparator.comparingDouble(move -> -move.evidence()));
        return Stream.concat(shunts, taps).findFirst();
    }

    /** With no meter on the bus's injection, the fit takes a switched shunt for a change of load of just its size. */
    private Optional<Hypothesis.Move> ofShunt(Place place) {
        int bus = place.element();
        double present = fit.network().position(place);
        double wanted = present + fit.network().reactiveChangeSince(bus, grid.branchesAt(bus), since, fit.number());
        // Nothing has shown where such a shunt was at the start, so its first step may go either way.
        double nearest = present + Math.copySign(catalog.at(place).step(), wanted - present);
        double stated = catalog.at(place).nearest(wanted);
        nearest = Math.abs(stated - wanted) < Math.abs(nearest - wanted) ? stated : nearest;
        boolean unmetered = Arrays.stream(fit.network().direction(place).slopes())
                .allMatch(slope -> Math.abs(slope) < MIN_SHUNT_SLOPE);
        return unmetered && Math.abs(wanted - nearest) < UNMETERED_SHUNT_TOLERANCE * Math.abs(nearest - present)
                ? Optional.of(Hypothesis.Move.to(place, nearest, since, 0))
                : Optional.empty();
    }

    /** One step up lowers the reactive flow by step / x between two held voltages, and by a part of that in a mesh. */
    private Optional<Hypothesis.Move> ofTap(Place place) {
        Branch branch = grid.branches().get(place.element());
        double step = catalog.at(place).step();
        double change = fit.network().reactiveChangeSince(branch.from(), List.of(place.element()), since, fit.number());
        double share = Math.abs(change * branch.model().reactance()) / step;
        // A tap that has come back at once leaves the flow as it was.
        double move = share > MIN_TAP_FLOW_SHARE ? -Math.copySign(step, change) : 0;
        boolean moves = fit.network().position(place) != branch.model().tap();
        return share < MAX_TAP_FLOW_SHARE && (move != 0 || moves)
                ? Optional.of(Hypothesis.Move.to(place, fit.network().position(place) + move, since, share))
                : Optional.empty();
    }
}
