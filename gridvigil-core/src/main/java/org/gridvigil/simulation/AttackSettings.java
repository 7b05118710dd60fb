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
    private static final double LARGEST = 1e15;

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
        return between(key, fallback, -LARGEST, LARGEST);
    }

    double size(String key, double fallback) {
        return between(key, fallback, 0, LARGEST);
    }

    double between(String key, double fallback, double least, double most) {
        if (!has(key)) {
            return fallback;
        }
        try {
            double value = new BigDecimal(text(key).orElseThrow()).doubleValue();
            if (value >= least && value <= most) {
                return value;
            }
        } catch (NumberFormatException e) {
            throw fault(key + " is not a number. Correct it.");
        }
        throw fault(key + " is out of range. Give a number from " + plain(least) + " to " + plain(most) + ".");
    }

    private static String plain(double bound) {
        return Math.abs(bound) == LARGEST
                ? (bound < 0 ? "-1e15" : "1e15")
                : BigDecimal.valueOf(bound).stripTrailingZeros().toPlainString();
    }

    long whole(String key, long fallback, int least) {
        double value = between(key, 0, least, LARGEST);
        if (value != Math.rint(value)) {
            throw fault(key + " is not a whole number. Round it.");
        }
        return has(key) ? (long) value : fallback;
    }

    /** Refuses settings that stand for the same thing. */
    void requireAtMostOne(String... keys) {
        if (Arrays.stream(keys).filter(this::has).count() > 1) {
            throw fault(String.join(", ", keys) + " exclude each other. Give one.");
        }
    }

    void refuseOthers() {
        for (String key : attack.settings().keySet()) {
            if (!known.contains(key)) {
                throw fault("there is no setting '" + key + "'. It has: " + String.join(", ", known) + ".");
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

    BadInputException fault(String complaint) {
        return new BadInputException(complaint).at("attack '" + attack + "'");
    }
}
