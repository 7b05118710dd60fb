package org.gridvigil.simulation.internal;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.gridvigil.detect.Setup;
import org.gridvigil.internal.model.Layout;
import org.gridvigil.internal.model.MeasurementModel;
import org.gridvigil.meter.Site;

/** Meters with white Gaussian noise, on a network that is as its file says. Statuses and positions are exact. */
public final class IdealInstruments implements Instruments {
    private final MeasurementModel model;
    private final SplittableRandom noise;
    private final double[] sigmas;
    private final int[] settings;

    public IdealInstruments(Setup setup, MeasurementModel model, SplittableRandom noise) {
        this.model = model;
        this.noise = noise;
        Layout layout = model.layout();
        sigmas = IntStream.range(0, layout.meters())
                .mapToDouble(meter ->
                        layout.isModelled(meter) ? setup.meters().get(meter).sigma() : Double.NaN)
                .toArray();
        settings = IntStream.range(0, layout.meters())
                .filter(meter -> layout.quantity(meter).isSetting())
                .toArray();
    }

    /** Returns what a status or position meter reads. */
    static double setting(MeasurementModel model, Site site) {
        return site.quantity()
                .control()
                .map(kind -> model.position(kind, site.onBranch() ? site.branch() : site.bus()))
                .orElseGet(() -> model.isClosed(site.branch()) ? 1.0 : 0.0);
    }

    @Override
    public void read(double[] state, double[] result) {
        model.evaluate(state, result);
    }

    @Override
    public void send(double[] exact, double[] readings) {
        for (int meter = 0; meter < readings.length; meter++) {
            readings[meter] = exact[meter] + sigmas[meter] * noise.nextGaussian();
        }
        for (int meter : settings) {
            readings[meter] = setting(model, model.layout().site(meter));
        }
    }

    @Override
    public void setClosed(int branch, boolean closed) {
        model.setClosed(branch, closed);
    }
}
