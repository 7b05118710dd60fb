package org.gridvigil.io.internal.output;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.gridvigil.grid.Branch;
import org.gridvigil.grid.Bus;
import org.gridvigil.grid.Grid;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.wording.internal.Operation;

/** The names by which meters can refer to a grid's buses and branches. */
final class GridNames {
    private static final int MAX_LISTED = 40;
    private static final int MAX_COLUMN_WIDTH = 60;

    /** Aliases such as UUIDs. They work in meter names too, but are left out of the text to keep it readable. */
    private static final Pattern MACHINE_ID = Pattern.compile("[-_\\p{XDigit}]{32,}");

    private final Grid grid;

    GridNames(Grid grid) {
        this.grid = grid;
    }

    void addTo(ObjectNode json) {
        ArrayNode buses = json.putArray("buses");
        for (Bus bus : grid.buses()) {
            bus.aliases()
                    .forEach(buses.addObject()
                            .put("id", bus.id())
                            .put("kV", bus.baseKv())
                            .putArray("aliases")::add);
        }
        ArrayNode branches = json.putArray("branches");
        for (int branch = 0; branch < grid.branches().size(); branch++) {
            branches.addObject()
                    .put("id", grid.branchName(branch))
                    .put("label", grid.branches().get(branch).label())
                    .put("inService", grid.isLive(branch));
        }
    }

    /**
     * With {@code all}, lists every bus and branch. Otherwise it lists only the first of those whose names are not
     * plain bus numbers.
     */
    List<String> text(boolean all) {
        List<String> lines = new ArrayList<>();
        List<Integer> buses = IntStream.range(0, grid.buses().size())
                .filter(bus -> all || isNamed(bus))
                .boxed()
                .toList();
        List<Integer> branches = IntStream.range(0, grid.branches().size())
                .filter(branch -> all
                        || isNamed(grid.branches().get(branch).from())
                        || isNamed(grid.branches().get(branch).to()))
                .boxed()
                .toList();
        addTable(
                lines,
                "Buses, as in V:<bus>:",
                buses,
                all,
                bus -> grid.buses().get(bus).id(),
                this::describeBus);
        addTable(
                lines,
                "Branches, as in P:<branch>; the other end has the two buses swapped:",
                branches,
                all,
                grid::branchName,
                this::describeBranch);
        return lines;
    }

    private boolean isNamed(int bus) {
        return !grid.buses().get(bus).id().chars().allMatch(Character::isDigit);
    }

    private static void addTable(
            List<String> lines,
            String title,
            List<Integer> items,
            boolean all,
            IntFunction<String> name,
            IntFunction<String> note) {
        if (items.isEmpty()) {
            return;
        }
        List<Integer> shown = all || items.size() <= MAX_LISTED ? items : items.subList(0, MAX_LISTED);
        int width = Math.min(
                MAX_COLUMN_WIDTH,
                shown.stream().mapToInt(item -> name.apply(item).length()).max().orElse(0));
        lines.addAll(List.of("", title));
        for (int item : shown) {
            String id = name.apply(item);
            lines.add(("  " + id + " ".repeat(Math.max(0, width - id.length()) + 2) + note.apply(item))
                    .stripTrailing());
        }
        if (shown.size() < items.size()) {
            lines.add("  and " + Text.whole(items.size() - shown.size()) + " more, which " + Operation.INSPECT_ALL
                    + " lists");
        }
    }

    private String describeBus(int index) {
        Bus bus = grid.buses().get(index);
        String level = bus.baseKv() > 0 ? Text.number(bus.baseKv(), 4) + " kV" : "";
        List<String> aliases = bus.aliases().stream()
                .filter(alias -> !MACHINE_ID.matcher(alias).matches())
                .toList();
        return "%8s".formatted(level) + (aliases.isEmpty() ? "" : "  also " + Text.few(aliases));
    }

    private String describeBranch(int index) {
        Branch branch = grid.branches().get(index);
        String state = switch (branch.connection()) {
            case BOTH -> "";
            case FROM_ONLY -> " (open at " + grid.buses().get(branch.to()).id() + ")";
            case TO_ONLY -> " (open at " + grid.buses().get(branch.from()).id() + ")";
            case NEITHER -> " (out of service)";
        };
        return (branch.label() + state).strip();
    }
}
