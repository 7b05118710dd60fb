package org.gridvigil.io.internal.picture;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.gridvigil.detect.Finding;
import org.gridvigil.grid.Grid;
import org.gridvigil.io.internal.output.BusRole;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.meter.Quantity;
import org.gridvigil.meter.Site;
import org.jspecify.annotations.Nullable;

/** The buses and branches to draw, and the incidents at each. A large grid is cut to the marks' surroundings. */
public final class GridPicture {

    private final Grid grid;
    private final Map<Integer, Set<Integer>> busMarks = new LinkedHashMap<>();
    private final Map<Integer, Set<Integer>> branchMarks = new LinkedHashMap<>();

    /** Each drawn bus's place in the picture's own list. */
    private final Map<Integer, Integer> drawn = new LinkedHashMap<>();

    /** {@code marks} has the sites of each incident, by its number. */
    public GridPicture(Grid grid, int maxBuses, Map<Integer, List<Site>> marks) {
        this.grid = grid;
        marks.forEach((incident, sites) -> sites.forEach(site -> (site.onBranch() ? branchMarks : busMarks)
                .computeIfAbsent(site.onBranch() ? site.branch() : site.bus(), key -> new TreeSet<>())
                .add(incident)));
        chooseBuses(maxBuses);
    }

    /** Returns the places of a finding's meters and branches, and of the buses that moved. */
    public static List<Site> sites(Grid grid, Finding finding) {
        List<Site> sites = new ArrayList<>(
                finding.meters().stream().map(accused -> accused.meter().site()).toList());
        // Looked up and not parsed, since a bus's name may hold any character.
        // The branches of a split bus are sound, and marking them would show them as at fault.
        boolean split = finding.cause().equals(Optional.of(Finding.Cause.SPLIT));
        Set<String> names = split ? Set.of() : Set.copyOf(finding.branches());
        for (int branch = 0; !names.isEmpty() && branch < grid.branches().size(); branch++) {
            if (names.contains(grid.branchName(branch))) {
                sites.add(new Site(Quantity.STATUS, grid.branches().get(branch).from(), branch));
            }
        }
        if (BusRole.in(finding) != BusRole.UNOBSERVED) {
            finding.buses()
                    .forEach(id ->
                            grid.findBus(id).ifPresent(bus -> sites.add(Site.atBus(Quantity.VOLTAGE_ANGLE, bus))));
        }
        return sites;
    }

    private void chooseBuses(int maxBuses) {
        Deque<Integer> waiting = new ArrayDeque<>(busMarks.keySet());
        for (int branch : branchMarks.keySet()) {
            waiting.add(grid.branches().get(branch).from());
            waiting.add(grid.branches().get(branch).to());
        }
        for (int next = 0; drawn.size() < Math.min(maxBuses, grid.buses().size()); ) {
            int bus = waiting.isEmpty() ? next++ : waiting.remove();
            if (drawn.putIfAbsent(bus, drawn.size()) == null) {
                grid.branchesAt(bus)
                        .forEach(branch ->
                                waiting.add(grid.branches().get(branch).other(bus)));
            }
        }
    }

    public String caption() {
        boolean marked = !busMarks.isEmpty() || !branchMarks.isEmpty();
        String part = drawn.size() == grid.buses().size()
                ? ""
                : "Drawn here are " + drawn.size() + " of "
                        + Text.whole(grid.buses().size()) + " buses" + (marked ? ", those nearest the marks. " : ". ");
        return part
                + (marked
                        ? "Thick branches and diamonds are the places of incidents, and carry their numbers."
                        : "No meter or branch is accused.");
    }

    /** Returns the places of the buses, and the branches between them. Each has its {@code index} in the grid. */
    public ObjectNode toJson() {
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("whole", drawn.size() == grid.buses().size());
        ArrayNode branches = json.putArray("branches");
        List<int[]> links = new ArrayList<>();
        for (int index = 0; index < grid.branches().size(); index++) {
            Integer from = drawn.get(grid.branches().get(index).from());
            Integer to = drawn.get(grid.branches().get(index).to());
            if (from != null && to != null) {
                links.add(new int[] {from, to});
                mark(
                        branches.addObject()
                                .put("index", index)
                                .put("from", from)
                                .put("to", to)
                                .put("live", grid.isLive(index)),
                        branchMarks.get(index));
            }
        }
        double[][] places = StressLayout.of(drawn.size(), links);
        ArrayNode buses = json.putArray("buses");
        drawn.forEach((bus, node) -> mark(
                buses.addObject()
                        .put("index", bus)
                        .put("id", grid.buses().get(bus).id())
                        .put("x", Math.round(100 * places[node][0]))
                        .put("y", Math.round(100 * places[node][1])),
                busMarks.get(bus)));
        return json;
    }

    private static void mark(ObjectNode element, @Nullable Set<Integer> incidents) {
        if (incidents != null) {
            incidents.forEach(element.putArray("incidents")::add);
        }
    }
}
