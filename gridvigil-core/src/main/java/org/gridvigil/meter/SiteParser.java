package org.gridvigil.meter;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.gridvigil.BadInputException;
import org.gridvigil.grid.Grid;
import org.gridvigil.wording.internal.Operation;
import org.gridvigil.wording.internal.Setting;

/** Resolves one meter name against a grid. Bus names may themselves hold '-' and '#', so every split is tried. */
final class SiteParser {
    private static final int LONGEST_NAME = 1000;
    private static final int MAX_LISTED = 8;
    private static final Pattern CIRCUIT = Pattern.compile("#\\s*(\\d{1,6})$");

    private final String name;
    private final Grid grid;

    /** One way to take the place as a branch. */
    private record Ends(int near, int far, int circuit) {}

    SiteParser(String name, Grid grid) {
        this.name = name;
        this.grid = grid;
    }

    Site parse() {
        if (name.length() > LONGEST_NAME) {
            throw new BadInputException("'" + name.substring(0, 60) + "...' is not a meter name, which has at most "
                    + LONGEST_NAME + " characters. Check the file's separators.");
        }
        String[] parts = name.replace('\u00a0', ' ').split(":", 2);
        if (parts.length < 2 || parts[1].isBlank()) {
            throw notAName();
        }
        Quantity quantity = Arrays.stream(Quantity.values())
                .filter(candidate -> candidate.symbol().equalsIgnoreCase(parts[0].strip()))
                .findFirst()
                .orElseThrow(this::notAName);
        String place = parts[1].strip();
        // Ids come first, so that no bus's second name can capture a meter that is named by numbers.
        return resolve(quantity, place, grid::busesWithId)
                .or(() -> resolve(quantity, place, grid::busesNamed))
                .orElseThrow(() -> unknown(quantity, place));
    }

    private Optional<Site> resolve(Quantity quantity, String place, Function<String, List<Integer>> buses) {
        List<Integer> whole = buses.apply(place);
        if (!whole.isEmpty() && quantity.fitsBus()) {
            return Optional.of(Site.atBus(quantity, onlyBus(whole)));
        }
        List<Ends> readings = splits(place, buses);
        if (readings.isEmpty()) {
            return Optional.empty();
        }
        List<Ends> joined = readings.stream()
                .filter(ends -> !grid.branchesBetween(ends.near, ends.far).isEmpty())
                .distinct()
                .toList();
        if (joined.size() > 1 && quantity.fitsBranch()) {
            throw fault("fits more than one branch: "
                    + joined.stream().limit(MAX_LISTED).map(this::describe).collect(Collectors.joining("; "))
                    + ". Use the bus names that " + Operation.LIST_BUSES + " lists.");
        }
        return Optional.of(between(quantity, joined.isEmpty() ? readings.get(0) : joined.get(0)));
    }

    private int onlyBus(List<Integer> buses) {
        if (buses.size() > 1) {
            throw fault("fits more than one bus. Name one of "
                    + buses.stream().limit(MAX_LISTED).map(this::id).collect(Collectors.joining(", ")) + ".");
        }
        return buses.get(0);
    }

    private List<Ends> splits(String place, Function<String, List<Integer>> buses) {
        List<Ends> readings = new ArrayList<>();
        addSplits(place, 1, buses, readings);
        Matcher circuit = CIRCUIT.matcher(place);
        if (circuit.find()) {
            addSplits(place.substring(0, circuit.start()), Integer.parseInt(circuit.group(1)), buses, readings);
        }
        return readings;
    }

    private void addSplits(String place, int circuit, Function<String, List<Integer>> buses, List<Ends> readings) {
        for (int dash = nextDash(place, 1); dash > 0; dash = nextDash(place, dash + 1)) {
            Set<Integer> fars =
                    new LinkedHashSet<>(buses.apply(place.substring(dash + 1).strip()));
            for (int near : buses.apply(place.substring(0, dash).strip())) {
                // Thousands of buses may share a name, so of the pairs with no branch only the first is kept.
                if (readings.isEmpty() && !fars.isEmpty()) {
                    readings.add(new Ends(near, fars.iterator().next(), circuit));
                }
                for (int branch : grid.branchesAt(near)) {
                    int far = grid.branches().get(branch).other(near);
                    if (fars.contains(far)) {
                        readings.add(new Ends(near, far, circuit));
                    }
                }
            }
        }
    }

    /** Word processors and spreadsheets turn a hyphen into an en dash. */
    private static int nextDash(String place, int start) {
        return place.replace('\u2013', '-').indexOf('-', start);
    }

    private Site between(Quantity quantity, Ends ends) {
        if (!quantity.fitsBranch()) {
            throw fault("belongs to one bus, not to a branch. Write " + quantity.symbol() + ":" + id(ends.near) + ".");
        }
        List<Integer> branches = grid.branchesBetween(ends.near, ends.far);
        if (branches.isEmpty()) {
            throw fault("needs a branch " + describe(ends) + ", but " + grid.name() + " has none. Bus "
                    + id(ends.near) + " has " + branchesAt(ends.near)
                    + ". Correct the name, or check that this is the right grid.");
        }
        if (ends.circuit < 1 || ends.circuit > branches.size()) {
            throw fault("asks for branch #" + ends.circuit + " " + describe(ends) + ", but " + grid.name() + " has "
                    + branches.size() + " there. Count them from 1 in file order.");
        }
        return new Site(quantity, ends.near, branches.get(ends.circuit - 1));
    }

    private String branchesAt(int bus) {
        List<Integer> branches = grid.branchesAt(bus);
        return branches.isEmpty()
                ? "no branches"
                : branches.stream()
                                .limit(MAX_LISTED)
                                .map(branch -> grid.branchName(branch, bus))
                                .collect(Collectors.joining(", "))
                        + (branches.size() > MAX_LISTED ? " and more" : "");
    }

    private String describe(Ends ends) {
        return "between buses " + id(ends.near) + " and " + id(ends.far);
    }

    private String id(int bus) {
        return grid.buses().get(bus).id();
    }

    private BadInputException unknown(Quantity quantity, String place) {
        String bare = CIRCUIT.matcher(place).replaceFirst("").strip();
        if (!grid.busesNamed(place).isEmpty() || !grid.busesNamed(bare).isEmpty()) {
            return fault("needs a branch. Name both ends, as in " + quantity.symbol() + ":4-7.");
        }
        String missing = bare;
        for (int dash = nextDash(bare, 1); dash > 0; dash = nextDash(bare, dash + 1)) {
            String near = bare.substring(0, dash).strip();
            if (!grid.busesNamed(near).isEmpty()) {
                missing = bare.substring(dash + 1).strip();
            } else if (!grid.busesNamed(bare.substring(dash + 1).strip()).isEmpty()) {
                missing = near;
            }
        }
        return fault("names bus " + missing + ", which is not in " + grid.name()
                + ". Use the grid file's bus numbers or the names that " + Operation.LIST_BUSES + " lists,"
                + " or check that this is the right grid.");
    }

    private BadInputException notAName() {
        return fault("is not a meter name. Names look like P:4-7, Q:4, V:4, A:4, I:4-7, IA:4-7 or S:4-7;"
                + " a meter file (" + Setting.METER_FILE + ") maps other column names to them.");
    }

    private BadInputException fault(String complaint) {
        return new BadInputException("'" + name + "' " + complaint);
    }
}
