package org.gridvigil.io.internal.table;

import java.util.Map;
import java.util.Set;

/**
 * A column's name, and what it has in brackets at its end, as in {@code P:4-7 [MW]}.
 *
 * @param unit in the spelling of a meter file, if it has one there; empty if there are no brackets
 */
public record Label(String name, String unit) {
    private static final Set<String> UNITS = Set.of(
            "pu", "w", "kw", "mw", "gw", "var", "kvar", "mvar", "gvar", "kva", "mva", "kwh", "mwh", "v", "kv", "kv-ln",
            "v-ln", "a", "ka", "rad", "deg", "hz", "%");
    private static final Map<String, String> SPELLINGS = Map.ofEntries(
            Map.entry("p.u.", "pu"),
            Map.entry("p.u", "pu"),
            Map.entry("perunit", "pu"),
            Map.entry("per-unit", "pu"),
            Map.entry("°", "deg"),
            Map.entry("degree", "deg"),
            Map.entry("degrees", "deg"),
            Map.entry("radian", "rad"),
            Map.entry("radians", "rad"),
            Map.entry("amp", "A"),
            Map.entry("amps", "A"),
            Map.entry("volts", "V"),
            Map.entry("mvars", "MVAr"),
            Map.entry("-", ""));

    public static Label of(String text) {
        int opening = text.endsWith("]") ? text.lastIndexOf('[') : text.endsWith(")") ? text.lastIndexOf('(') : -1;
        return opening < 0
                ? new Label(text, "")
                : new Label(
                        text.substring(0, opening).replaceAll("\\h", " ").strip(),
                        spelling(text.substring(opening + 1, text.length() - 1)));
    }

    /** Also takes a unit that follows a meter name after a space or a slash, as in {@code P:4-7 MW}. */
    public static Label withBareUnit(String text) {
        int last = Math.max(text.lastIndexOf(' '), text.lastIndexOf('/'));
        String unit = spelling(text.substring(last + 1));
        return last > 0 && isUnit(unit) && of(text).unit.isEmpty()
                ? new Label(text.substring(0, last).replaceFirst("[\\s/,]+$", ""), unit)
                : of(text);
    }

    /** Returns a name without its unit. Other things in brackets stay, since they may tell two columns apart. */
    public static String withoutUnit(String text) {
        Label label = of(text);
        return label.unit.isEmpty() || isUnit(label.unit) ? label.name : text;
    }

    /** Returns a unit, which may be in brackets, as a meter file spells it. A dash is no unit. */
    public static String spelling(String unit) {
        boolean bracketed =
                (unit.startsWith("[") && unit.endsWith("]")) || (unit.startsWith("(") && unit.endsWith(")"));
        String bare = (bracketed ? unit.substring(1, unit.length() - 1) : unit).strip();
        return SPELLINGS.getOrDefault(Table.key(bare), bare);
    }

    /** Returns whether a {@link #spelling} is a unit of the grid's measurements, even one that no meter may have. */
    public static boolean isUnit(String spelling) {
        return UNITS.contains(Table.key(spelling));
    }
}
