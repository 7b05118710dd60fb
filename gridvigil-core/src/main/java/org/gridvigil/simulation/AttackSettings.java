package org.gridvigil.simulation;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.gridvigil.BadInputException;
import org.gridvigil.grid.Grid;
import org.gridvigil.meter.Site;

/** Reads an attack's settings, and remembers which were asked for, so that any other can be refused. */
final class AttackSettings {
    /** The largest size of a setting. A double holds every whole number up to it exactly. */
    private static final double MAX_VALUE = 1e15;

    private final Attack attack;
    private final Set<String> known = new TreeSet<>();

    AttackSettings(Attack attack) {
        this.attack = attack;
    }

    Optional<String> text(String key) {
        known.add(key);
        return Optional.ofNullable(attack.settings().get(key));
    }

    boolean has(String key) {
        return text(key).isPresent();
    }

    double number(String key, double fallback) {
        return between(key, fallback, -MAX_VALUE, MAX_VALUE);
    }

    double nonNegative(String key, double fallback) {
        return between(key, fallback, 0, MAX_VALUE);
    }

    double between(String key, double fallback, double min, double max) {
        if (!has(key)) {
            return fallback;
        }
        try {
            double value = new BigDecimal(text(key).orElseThrow()).doubleValue();
            if (value >= min && value <= max) {
                return value;
            }
        } catch (NumberFormatException e) {
            throw badInput(key + " is not a number. Correct it.");
        }
        throw badInput(key + " is out of range. Give a number from " + plain(min) + " to " + plain(max) + ".");
    }

    private static String plain(double bound) {
        return Math.abs(bound) == MAX_VALUE
                ? (bound < 0 ? "-1e15" : "1e15")
                : BigDecimal.valueOf(bound).stripTrailingZeros().toPlainString();
    }

    long wholeNumber(String key, long fallback, int min) {
        double value = between(key, 0, min, MAX_VALUE);
        if (value != Math.rint(value)) {
            throw badInput(key + " is not a whole number. Round it.");
        }
        return has(key) ? (long) value : fallback;
    }

    /** Refuses an attack that gives more than one of these settings, which are alternatives. */
    void requireAtMostOne(String... keys) {
        if (Arrays.stream(keys).filter(this::has).count() > 1) {
            throw badInput(String.join(", ", keys) + " exclude each other. Give one.");
        }
    }

    void refuseUnknownKeys() {
        for (String key : attack.settings().keySet()) {
            if (!known.contains(key)) {
                throw badInput("there is no setting '" + key + "'. It has: " + String.join(", ", known) + ".");
            }
        }
    }

    /** Returns a site that a setting names. */
    Site site(String name, Grid grid) {
        try {
            return Site.parse(name, grid);
        } catch (BadInputException e) {
            throw e.at("attack '" + attack + "'");
        }
    }

    BadInputException badInput(String message) {
        return new BadInputException(message).at("attack '" + attack + "'");
    }
}
