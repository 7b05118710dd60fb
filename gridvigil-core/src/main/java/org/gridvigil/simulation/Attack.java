package org.gridvigil.simulation;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.gridvigil.BadInputException;

/**
 * An attack or grid event by name, with its settings, such as {@code fdi:max=0.009}.
 *
 * @param settings as the user wrote them; they are checked when a {@link Scenario} is given the attack
 */
public record Attack(String name, Map<String, String> settings) {
    /** The step at which an attack starts unless it says otherwise, as in the paper. */
    public static final int DEFAULT_START = 100;

    /** Refuses a name that is not among {@link #names}. */
    public Attack {
        if (!names().contains(name)) {
            throw new BadInputException(
                    "there is no attack named '" + name + "'. Use one of: " + String.join(", ", names()) + ".");
        }
        settings = Collections.unmodifiableMap(new LinkedHashMap<>(settings));
    }

    /** Returns the names of all kinds of attack. */
    public static List<String> names() {
        return AttackCatalog.names();
    }

    /** Reads one attack, or several joined by {@code +}, as in {@code fdi:max=0.01+jamming}. */
    public static List<Attack> parse(String text) {
        Pattern joint = Pattern.compile("\\+(?=(?:" + String.join("|", names()) + ")(?:[:+]|$))");
        return joint.splitAsStream(text.strip()).map(Attack::parseOne).toList();
    }

    private static Attack parseOne(String text) {
        String[] parts = text.split(":", 2);
        Map<String, String> settings = new LinkedHashMap<>();
        for (String setting : parts.length > 1 ? parts[1].split(",", -1) : new String[0]) {
            String[] pair = setting.split("=", 2);
            if (pair.length < 2 || settings.put(pair[0].strip(), pair[1].strip()) != null) {
                throw new BadInputException("'" + setting + "' in attack '" + text
                        + "' is not a new NAME=VALUE. Write each setting once, as in fdi:max=0.009,start=50.");
            }
        }
        return new Attack(parts[0].strip().toLowerCase(Locale.ROOT), settings);
    }

    /** Returns its first step. */
    public long start() {
        return new AttackSettings(this).wholeNumber("start", DEFAULT_START, 1);
    }

    @Override
    public String toString() {
        return name
                + (settings.isEmpty()
                        ? ""
                        : settings.entrySet().stream()
                                .map(setting -> setting.getKey() + "=" + setting.getValue())
                                .collect(Collectors.joining(",", ":", "")));
    }
}
