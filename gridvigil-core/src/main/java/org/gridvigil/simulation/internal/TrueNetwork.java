package org.gridvigil.simulation.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.gridvigil.detect.ModelKind;
import org.gridvigil.grid.Control;
import org.gridvigil.grid.Grid;
import org.gridvigil.grid.Power;
import org.gridvigil.internal.estimation.PowerFlow;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Site;
import org.jspecify.annotations.Nullable;

/**
 * A network as it really is, with its power flow and its exact readings. Callers see the buses of the grid file only: the
 * state of a split bus is that of its first part. Not thread-safe.
 */
final class TrueNetwork {
    private final int buses;
    private final int blocks;
    private final List<Site> sites;
    private final @Nullable BusSplit split;
    private final PowerFlow flow;
    private final MeasurementModel model;

    /** The injection meters of the split bus. Each has a twin at the second part, after all the meters. */
    private final List<Integer> twinned = new ArrayList<>();

    private final double[] values;

    TrueNetwork(Grid grid, ModelKind kind, List<Site> sites, @Nullable BusSplit split) {
        this.sites = sites;
        this.split = split;
        buses = grid.buses().size();
        blocks = kind.isLinear() ? 1 : 2;
        List<Site> placed = new ArrayList<>(sites);
        for (int meter = 0; split != null && meter < sites.size(); meter++) {
            Site site = sites.get(meter);
            if (site.bus() == split.bus() && split.branches().contains(site.branch())) {
                placed.set(meter, new Site(site.quantity(), buses, site.branch()));
            } else if (site.bus() == split.bus() && !site.onBranch() && isPower(site.quantity())) {
                twinned.add(meter);
                placed.add(Site.atBus(site.quantity(), buses));
            }
        }
        Grid actual = split == null ? grid : split.applyTo(grid);
        flow = new PowerFlow(actual, kind);
        model = new Layout(actual, placed, kind, Layout.Origin.REFERENCE_BUS).newModel();
        values = new double[placed.size()];
    }

    static boolean isPower(Quantity quantity) {
        return quantity == Quantity.ACTIVE_POWER || quantity == Quantity.REACTIVE_POWER;
    }

    void setClosed(int branch, boolean closed) {
        flow.setClosed(branch, closed);
        model.setClosed(branch, closed);
    }

    void setPosition(Control control, double position) {
        flow.setPosition(control.kind(), control.element(), position);
        model.setPosition(control.kind(), control.element(), position);
    }

    /** Makes the next power flow start from a state. */
    void startFrom(double[] state) {
        double[] start = widened(state, false);
        System.arraycopy(start, 0, flow.state(), 0, start.length);
    }

    /** Solves the power flow, and returns whether it has a solution. */
    boolean solve(Injections injections) {
        if (split == null) {
            return flow.solve(injections.active(), injections.reactive());
        }
        Power load = injections.load(split.bus());
        return flow.solve(
                shared(injections.active(), split.bus(), load.active()),
                shared(injections.reactive(), split.bus(), load.reactive()));
    }

    private double[] shared(double[] injections, int bus, double load) {
        double[] result = Arrays.copyOf(injections, buses + 1);
        result[bus] += load / 2;
        result[buses] = -load / 2;
        return result;
    }

    /** Returns a copy of the solved state. */
    double[] state() {
        double[] state = new double[blocks * buses];
        for (int block = 0; block < blocks; block++) {
            System.arraycopy(flow.state(), block * model.layout().buses(), state, block * buses, buses);
        }
        return state;
    }

    /** Returns the solved angle of the split bus's second part less that of its first, and then the same for the magnitude. */
    double[] gapAcrossSplit() {
        double[] gap = new double[2];
        for (int block = 0; split != null && block < blocks; block++) {
            int start = block * (buses + 1);
            gap[block] = flow.state()[start + buses] - flow.state()[start + split.bus()];
        }
        return gap;
    }

    private double[] widened(double[] state, boolean withGap) {
        if (split == null) {
            return state;
        }
        double[] gap = withGap ? gapAcrossSplit() : new double[2];
        double[] wide = new double[blocks * (buses + 1)];
        for (int block = 0; block < blocks; block++) {
            System.arraycopy(state, block * buses, wide, block * (buses + 1), buses);
            wide[block * (buses + 1) + buses] = state[block * buses + split.bus()] + gap[block];
        }
        return wide;
    }

    /** Overwrites {@code result} with the exact readings in a state, statuses and positions included. */
    void read(double[] state, double[] result) {
        model.evaluate(widened(state, true), values);
        for (int meter = 0; meter < result.length; meter++) {
            Site site = sites.get(meter);
            result[meter] = site.quantity().isSetting() ? IdealInstruments.setting(model, site) : values[meter];
        }
        for (int twin = 0; twin < twinned.size(); twin++) {
            result[twinned.get(twin)] += values[result.length + twin];
        }
    }
}
