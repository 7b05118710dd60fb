package org.gridvigil.simulation;

import java.util.Arrays;
import java.util.stream.Collectors;
import org.gridvigil.BadInputException;

/** One way in which an operated grid and its telemetry differ from the ideal. */
public enum FieldEffect {
    /** Some flows, injections and voltages have no meter. It acts through {@link Field#meters}. */
    PARTIAL_METERING("partial"),
    /** Some branches have an ampere meter in place of P and Q. It acts through {@link Field#meters}. */
    AMPERE_METERS("ampere"),
    /** Every meter's gain is off by 0.3 to 1%. */
    GAIN_ERRORS("gain"),
    /** Every impedance differs from the grid file by 2 to 5%, and a few by 20%. */
    PARAMETER_ERRORS("parameter"),
    /** A value is sent only when it leaves its band, or when all are polled. */
    DEADBANDS("deadband"),
    /** The noise of a power or a current grows with the reading. */
    GROWING_NOISE("noise"),
    /** Each device reads its meters earlier than the time of the scan, by its own share of a scan. */
    SCAN_SKEW("skew"),
    /** Tap changers follow the load. */
    TAPS("tap"),
    /** Shunts are switched on and off. */
    SHUNTS("shunt"),
    /** A phase shifter follows the load. */
    PHASE_SHIFTER("shift"),
    /** Branches are opened for an hour, and their statuses lag. */
    BREAKERS("breaker"),
    /** A bus is run as two for an hour. */
    BUS_SPLITS("split"),
    /** A device repeats its values for half an hour. */
    STALE_DEVICES("stale"),
    /** A device sends no values for half an hour. */
    SILENT_DEVICES("silent"),
    /** One meter is reversed, one reads half, and one is noisy. */
    BROKEN_METERS("bad"),
    /** A meter is off by 20 to 50 sigma for one scan. */
    SPIKES("spike"),
    /** Output moves between generators over five scans. */
    REDISPATCH("redispatch"),
    /** The history has one more meter, and its grid file has one other reactance. */
    MODEL_UPDATE("update");

    private final String label;

    FieldEffect(String label) {
        this.label = label;
    }

    /** Returns the word by which users and files know it. */
    public String label() {
        return label;
    }

    /**
     * Returns the effect with a label, in any letter case.
     *
     * @throws BadInputException if there is none
     */
    public static FieldEffect named(String label) {
        return Arrays.stream(values())
                .filter(effect -> effect.label.equalsIgnoreCase(label.strip()))
                .findFirst()
                .orElseThrow(() -> new BadInputException("there is no effect named '" + label + "'. Use one of: "
                        + Arrays.stream(values()).map(FieldEffect::label).collect(Collectors.joining(", ")) + "."));
    }
}
