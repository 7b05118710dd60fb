package org.gridvigil.io.internal.guess;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Unit;

/** The words that column names are made of, in lower case. */
final class ColumnKeywords {
    /** The quantity and the unit that a word such as "mw" implies. */
    record UnitWord(Quantity quantity, Unit unit, double scale) {}

    static final Map<String, UnitWord> UNITS = Map.ofEntries(
            unit("mw", Quantity.ACTIVE_POWER, Unit.MW, 1),
            unit("kw", Quantity.ACTIVE_POWER, Unit.KW, 1),
            unit("watts", Quantity.ACTIVE_POWER, Unit.KW, 1e-3),
            unit("mvar", Quantity.REACTIVE_POWER, Unit.MVAR, 1),
            unit("mvars", Quantity.REACTIVE_POWER, Unit.MVAR, 1),
            unit("mx", Quantity.REACTIVE_POWER, Unit.MVAR, 1),
            unit("kvar", Quantity.REACTIVE_POWER, Unit.KVAR, 1),
            unit("kv", Quantity.VOLTAGE, Unit.KV, 1),
            unit("ka", Quantity.CURRENT, Unit.KA, 1),
            unit("amp", Quantity.CURRENT, Unit.A, 1),
            unit("amps", Quantity.CURRENT, Unit.A, 1),
            unit("deg", Quantity.VOLTAGE_ANGLE, Unit.DEG, 1),
            unit("degrees", Quantity.VOLTAGE_ANGLE, Unit.DEG, 1),
            unit("rad", Quantity.VOLTAGE_ANGLE, Unit.RAD, 1),
            unit("radians", Quantity.VOLTAGE_ANGLE, Unit.RAD, 1));

    static final Set<String> ACTIVE = Set.of("p", "active", "pflow", "pinj");
    static final Set<String> REACTIVE = Set.of("q", "reactive", "qflow", "qinj");
    static final Set<String> VOLTAGE =
            Set.of("v", "u", "vm", "vmag", "vang", "vpu", "volt", "volts", "voltage", "va", "van");
    static final Set<String> CURRENT = Set.of("i", "im", "imag", "iang", "cur", "current", "ia");
    static final Set<String> ANGLE = Set.of("ang", "angle", "theta", "vang", "iang");
    static final Set<String> STATUS = Set.of("status", "closed");
    static final Set<String> LOAD = Set.of("load", "ld", "demand");
    static final Set<String> GENERATOR = Set.of("gen", "generator", "generation");
    static final Set<String> CIRCUIT = Set.of("#", "c", "ckt", "cct", "circuit");
    static final Set<String> BRANCH =
            Set.of("line", "ln", "branch", "br", "flow", "xfmr", "xf", "trafo", "transformer", "tie");
    static final Set<String> BUS = Set.of("bus", "b", "node", "station", "sub", "substation");

    /** Common words that do not affect the guess. */
    static final Set<String> NEUTRAL = Set.of(
            "from",
            "to",
            "at",
            "inj",
            "injection",
            "net",
            "power",
            "pu",
            "mag",
            "magnitude",
            "value",
            "meas",
            "a",
            "pos",
            "ll");

    /** Words of columns that may hold the position of a tap changer, a phase shifter or a shunt. */
    static final Set<String> POSITION = Set.of("tap", "oltc", "ltc", "shift", "pst", "shunt", "cap");

    /** Words of columns that look like a meter's, but hold something else. */
    static final Set<String> OTHER = Set.of(
            "limit",
            "lim",
            "max",
            "min",
            "rating",
            "set",
            "setpoint",
            "sp",
            "forecast",
            "schedule",
            "sched",
            "quality",
            "qual",
            "flag",
            "freq",
            "dfreq",
            "frequency",
            "rocof",
            "hz",
            "loss",
            "losses",
            "mva",
            "kva",
            "mwh",
            "kwh",
            "vb",
            "vc",
            "vbn",
            "vcn",
            "ib",
            "ic",
            "neg",
            "zero",
            "open");

    private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{M}]+|[0-9]+|#");

    private ColumnKeywords() {}

    private static Map.Entry<String, UnitWord> unit(String word, Quantity quantity, Unit unit, double scale) {
        return Map.entry(word, new UnitWord(quantity, unit, scale));
    }

    /** Splits a name into runs of letters and numbers, the latter without leading zeros. */
    static List<String> of(String name) {
        return WORD.matcher(Normalizer.normalize(name, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT))
                .results()
                .map(MatchResult::group)
                .map(word -> word.replaceFirst("^0+(?=.)", ""))
                .toList();
    }

    static boolean isNumber(String word) {
        return word.charAt(0) >= '0' && word.charAt(0) <= '9';
    }

    static boolean isKnown(String word) {
        return UNITS.containsKey(word)
                || List.of(
                                ACTIVE, REACTIVE, VOLTAGE, CURRENT, ANGLE, STATUS, LOAD, GENERATOR, CIRCUIT, BRANCH,
                                BUS, NEUTRAL)
                        .stream()
                        .anyMatch(words -> words.contains(word));
    }
}
