package org.gridvigil.internal.vigil.residual;

import java.util.List;
import org.gridvigil.internal.estimation.FittedState;
import org.gridvigil.internal.estimation.SectionFit;
import org.gridvigil.internal.model.Direction;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.internal.model.Place;

/** The taps, shunts and split buses of a least-squares fit. It follows that fit as it changes. */
record FittedNetwork(FittedState fit, RecentStates recentStates) implements NetworkView {
    @Override
    public boolean isClosed(int branch) {
        return fit.model().isClosed(branch);
    }

    @Override
    public double position(Place place) {
        return fit.model().position(place.kind(), place.element());
    }

    @Override
    public Direction direction(Place place) {
        return fit.model().direction(place.kind(), place.element(), fit.state());
    }

    @Override
    public double voltageGap(int bus) {
        return fit.model().sections().stream()
                .filter(section -> section.bus() == bus)
                .mapToDouble(section -> Math.abs(section.ratio() - 1))
                .sum();
    }

    @Override
    public double squaresOfClosing(int bus) {
        return fit.model().sections().stream()
                .filter(section -> section.bus() == bus)
                .mapToDouble(section -> SectionFit.squaresOfClosing(fit, section))
                .sum();
    }

    @Override
    public double reactiveChangeSince(int bus, List<Integer> branches, long onset, long newest) {
        MeasurementModel model = fit.model();

        return recentStates
                .before(onset, newest)
                .map(before -> (model.outflow(bus, branches, fit.state()).reactive()
                                - model.outflow(bus, branches, before).reactive())
                        / Math.pow(fit.magnitude(bus), 2))
                .orElse(Double.NaN);
    }
}
