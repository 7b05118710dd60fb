package org.gridvigil.meter;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gridvigil.BadInputException;
import org.gridvigil.grid.Grid;

/** Resolves one meter name against a grid. Bus ids may themselves contain hyphens, so every split is tried. */
final class SiteParser {
    private static final Pattern NAME = Pattern.compile("\\s*([A-Za-z]+)\\s*:(.+?)(?:#\\s*(\\d{1,6}))?\\s*");

    private final String name;
    private final Grid grid;

    SiteParser(String name, Grid grid) {
        this.name = name;
        this.grid = grid;
    }

    Site parse() {
        Matcher parts = NAME.matcher(name);
        if (!parts.matches()) {
            throw notAName();
        }
        Quantity quantity = Arrays.stream(Quantity.values())
                .filter(candidate -> candidate.symbol().equalsIgnoreCase(parts.group(1)))
                .findFirst()
                .orElseThrow(this::notAName);
        String place = parts.group(2).strip();
        OptionalInt bus = grid.findBus(place);
        if (bus.isPresent()) {
            if (!quantity.fitsBus() || parts.group(3) != null) {
                throw fault("needs a branch. Name both ends, as in " + quantity.symbol() + ":4-7.");
            }
            return Site.atBus(quantity, bus.getAsInt());
        }
        return onBranch(quantity, place, parts.group(3) == null ? 1 : Integer.parseInt(parts.group(3)));
    }

    private Site onBranch(Quantity quantity, String place, int circuit) {
        String unknown = place;
        for (int dash = place.indexOf('-'); dash > 0; dash = place.indexOf('-', dash + 1)) {
            String nearId = place.substring(0, dash).strip();
            String farId = place.substring(dash + 1).strip();
            OptionalInt near = grid.findBus(nearId);
            OptionalInt far = grid.findBus(farId);
            if (near.isPresent() && far.isPresent()) {
                return between(quantity, near.getAsInt(), far.getAsInt(), circuit);
            }
            unknown = near.isPresent() ? farId : nearId;
        }
        throw fault("names bus " + unknown + ", which is not in " + grid.name()
                + ". Use the grid file's bus numbers, or check that this is the right grid.");
    }

    private Site between(Quantity quantity, int near, int far, int circuit) {
        String nearId = grid.buses().get(near).id();
        String ends = "buses " + nearId + " and " + grid.buses().get(far).id();
        if (!quantity.fitsBranch()) {
            throw fault("belongs to one bus, not to a branch. Write " + quantity.symbol() + ":" + nearId + ".");
        }
        List<Integer> branches = grid.branchesBetween(near, far);
        if (branches.isEmpty()) {
            throw fault("needs a branch between " + ends + ", but " + grid.name()
                    + " has none. Correct the name, or check that this is the right grid.");
        }
        if (circuit < 1 || circuit > branches.size()) {
            throw fault("asks for branch #" + circuit + " between " + ends + ", but " + grid.name() + " has "
                    + branches.size() + " there. Count them from 1 in file order.");
        }
        return new Site(quantity, near, branches.get(circuit - 1));
    }

    private BadInputException notAName() {
        return fault("is not a meter name. Names look like P:4-7, Q:4, V:4, A:4, I:4-7, IA:4-7 or S:4-7;"
                + " a meter file (--meters) maps other column names to them.");
    }

    private BadInputException fault(String complaint) {
        return new BadInputException("'" + name + "' " + complaint);
    }
}
