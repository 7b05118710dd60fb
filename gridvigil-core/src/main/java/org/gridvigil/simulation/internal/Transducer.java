package org.gridvigil.simulation.internal;

import org.gridvigil.meter.Meter;
import org.gridvigil.simulation.Field;
import org.gridvigil.simulation.FieldEffect;

/** One analogue meter in the field, with its gain, its noise and its deadband. Not thread-safe. */
final class Transducer {
    // The error of a gain, as the accuracy classes of instrument transformers allow
    private static final double MIN_GAIN_ERROR = 0.003;
    private static final double MAX_GAIN_ERROR = 0.01;

    private final Meter meter;
    private final Draws noise;
    private final double gain;
    private final double noiseFactor;
    private final boolean noiseGrows;
    private final double usualGrowth;
    private final double deadband;
    private double sent = Double.NaN;

    /** Makes a meter whose stated sigma holds at the reading {@code usual}. */
    Transducer(Meter meter, double usual, Plant plant, Draws run) {
        this.meter = meter;
        Field field = plant.field();
        noise = run.of("meter noise").of(meter.id());
        double gainError = field.has(FieldEffect.GAIN_ERRORS)
                        && !meter.quantity().isAngle()
                ? plant.draws().of(FieldEffect.GAIN_ERRORS).of(meter.id()).signed(MIN_GAIN_ERROR, MAX_GAIN_ERROR)
                : 0;
        gain = (1 + gainError) * plant.fault(meter).map(fault -> fault.gain).orElse(1.0);
        noiseFactor = plant.fault(meter).map(fault -> fault.noise).orElse(1.0);
        noiseGrows = field.has(FieldEffect.GROWING_NOISE);
        usualGrowth = FieldMetering.growth(meter.quantity(), usual);
        double stated = meter.telemetry().deadband();
        deadband = !field.has(FieldEffect.DEADBANDS) ? 0 : stated > 0 ? stated : field.deadbandSigmas() * meter.sigma();
    }

    /** Returns the value that the control centre has after this scan. A poll fetches it even if it is within the band. */
    double send(long scan, double exact, double spike, boolean polled) {
        double reading =
                gain * exact + noiseFactor * sigma(exact) * noise.at(scan).gaussian() + spike;
        if (polled || Double.isNaN(sent) || Math.abs(reading - sent) >= deadband) {
            sent = reading;
        }
        return sent;
    }

    private double sigma(double exact) {
        if (!noiseGrows) {
            return meter.sigma();
        }
        double accuracy = meter.telemetry().accuracy();
        return accuracy > 0
                ? Math.hypot(meter.sigma(), accuracy * exact)
                : meter.sigma() * FieldMetering.growth(meter.quantity(), exact) / usualGrowth;
    }
}
