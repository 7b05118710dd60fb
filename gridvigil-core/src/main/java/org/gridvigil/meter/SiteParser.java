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
import org.gridvigil.grid.Control;
import org.gridvigil.grid.Grid;
import org.gridvigil.grid.PiModel;
import org.gridvigil.wording.internal.Operation;
import org.gridvigil.wording.internal.Setting;

/** Resolves one meter name against a grid. Bus names may themselves hold '-' and '#', so every split is tried. */
final class SiteParser {
    /** The most characters in a name. It bounds the number of splits that are tried. */
    private static final int MAX_NAME_LENGTH = 1000;

    /** The most buses or branches that an error message lists. */
    private static final int MAX_LISTED = 8;

    /** R over X. A transformer within one voltage level is a large one, and has far less. */
    private static final double MAX_TRANSFORMER_LOSS_RATIO = 0.2;

    private static final Pattern CIRCUIT = Pattern.compile("#\\s*(\\d{1,6})$");

    private final String name;
    private final Grid grid;

    /** One way to read the text after the colon as a branch. */
    private record Ends(int near, int far, int circuit) {}

    SiteParser(String name, Grid grid) {
        this.name = name;
        this.grid = grid;
    }

    Site parse() {
        if (name.length() > MAX_NAME_LENGTH) {
            throw new BadInputException("'" + name.substring(0, 60) + "...' is not a meter name, which has at most "
                    + MAX_NAME_LENGTH + " characters. Check the file's separators.");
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
        // Ids are tried before aliases, so that an alias cannot redirect a meter that is named by bus numbers.
        return resolve(quantity, place, grid::busesWithId)
                .or(() -> resolve(quantity, place, grid::busesNamed))
                .orElseThrow(() -> unknown(quantity, place));
    }

    private Optional<Site> resolve(Quantity quantity, String place, Function<String, List<Integer>> buses) {
        List<Integer> whole = buses.apply(place);
        if (!whole.isEmpty() && quantity.fitsBus()) {
            return Optional.of(Site.atBus(quantity, onlyBus(whole)));
        }
        List<Ends> candidates = splits(place, buses);
        if (candidates.isEmpty()) {
            return Optional.empty();
        }
        List<Ends> joined = candidates.stream()
                .filter(ends -> !grid.branchesBetween(ends.near, ends.far).isEmpty())
                .distinct()
                .toList();
        if (joined.size() > 1 && quantity.fitsBranch()) {
            throw badName("fits more than one branch: "
                    + joined.stream().limit(MAX_LISTED).map(this::describe).collect(Collectors.joining("; "))
                    + ". Use the bus names that " + Operation.LIST_BUSES + " lists.");
        }
        return Optional.of(between(quantity, joined.isEmpty() ? candidates.get(0) : joined.get(0)));
    }

    private int onlyBus(List<Integer> buses) {
        if (buses.size() > 1) {
            throw badName("fits more than one bus. Name one of "
                    + buses.stream().limit(MAX_LISTED).map(this::id).collect(Collectors.joining(", ")) + ".");
        }
        return buses.get(0);
    }

    private List<Ends> splits(String place, Function<String, List<Integer>> buses) {
        List<Ends> candidates = new ArrayList<>();
        addSplits(place, 1, buses, candidates);
        Matcher circuit = CIRCUIT.matcher(place);
        if (circuit.find()) {
            addSplits(place.substring(0, circuit.start()), Integer.parseInt(circuit.group(1)), buses, candidates);
        }
        return candidates;
    }

    private void addSplits(String place, int circuit, Function<String, List<Integer>> buses, List<Ends> candidates) {
        for (int dash = nextDash(place, 1); dash > 0; dash = nextDash(place, dash + 1)) {
            Set<Integer> farBuses =
                    new LinkedHashSet<>(buses.apply(place.substring(dash + 1).strip()));
            for (int near : buses.apply(place.substring(0, dash).strip())) {
                // Thousands of buses may share a name, so of the pairs with no branch only the first is kept.
                if (candidates.isEmpty() && !farBuses.isEmpty()) {
                    candidates.add(new Ends(near, farBuses.iterator().next(), circuit));
                }
                for (int branch : grid.branchesAt(near)) {
                    int far = grid.branches().get(branch).other(near);
                    if (farBuses.contains(far)) {
                        candidates.add(new Ends(near, far, circuit));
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
            throw badName(
                    "belongs to one bus, not to a branch. Write " + quantity.symbol() + ":" + id(ends.near) + ".");
        }
        if (ends.near == ends.far) {
            throw badName("has bus " + id(ends.near) + " at both ends. If these are two busbars of a node-breaker"
                    + " substation, " + Setting.COUPLERS + " keeps them apart.");
        }
        List<Integer> branches = grid.branchesBetween(ends.near, ends.far);
        if (branches.isEmpty()) {
            throw badName("needs a branch " + describe(ends) + ", but " + grid.name() + " has none. Bus "
                    + id(ends.near) + " has " + branchesAt(ends.near)
                    + ". Correct the name, or check that this is the right grid.");
        }
        if (ends.circuit < 1 || ends.circuit > branches.size()) {
            throw badName("asks for branch #" + ends.circuit + " " + describe(ends) + ", but " + grid.name() + " has "
                    + branches.size() + " there. Count them from 1 in file order.");
        }
        int branch = branches.get(ends.circuit - 1);
        if (quantity.control().isPresent() && isPlainlyALine(branch)) {
            throw badName(
                    "needs a transformer, but in " + grid.name() + " that branch is a line. Correct the name or its"
                            + " #number, or give the branch its ratio in the grid file.");
        }
        return new Site(quantity, ends.near, branch);
    }

    /** At its neutral position a transformer has no ratio to show it, but it has no charging and little resistance. */
    private boolean isPlainlyALine(int branch) {
        PiModel model = grid.branches().get(branch).model();
        return !grid.isTransformer(branch)
                && grid.controls().stream()
                        .noneMatch(control -> control.kind() != Control.Kind.SHUNT && control.element() == branch)
                && (model.fromShunt().susceptance() + model.toShunt().susceptance() > 0
                        || model.resistance() > MAX_TRANSFORMER_LOSS_RATIO * Math.abs(model.reactance()));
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
            return badName("needs a branch. Name both ends, as in " + quantity.symbol() + ":4-7.");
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
        return badName("names bus " + missing + ", which is not in " + grid.name()
                + ". Use the grid file's bus numbers or the names that " + Operation.LIST_BUSES + " lists,"
                + " or check that this is the right grid.");
    }

    private BadInputException notAName() {
        return badName("is not a meter name. Names look like P:4-7, Q:4, V:4, A:4, I:4-7, IA:4-7, S:4-7 or TAP:4-7;"
                + " a meter file (" + Setting.METER_FILE + ") maps other column names to them.");
    }

    private BadInputException badName(String message) {
        return new BadInputException("'" + name + "' " + message);
    }
}
