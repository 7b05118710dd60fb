package org.gridvigil.io.internal.output;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.gridvigil.detect.Setup;
import org.gridvigil.grid.Control;
import org.gridvigil.grid.Grid;
import org.gridvigil.inspection.Coverage;
import org.gridvigil.inspection.Suggestion;
import org.gridvigil.io.internal.event.EventJson;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.meter.Meter;
import org.gridvigil.wording.internal.Operation;

/** What a set-up's meters can and cannot protect, as text or JSON. */
public final class Inspection {
    /** A list with more items than this is shortened, unless the user asks for everything. */
    private static final int MAX_FULL_LIST = 30;

    private static final int SHORTENED_LIST_LENGTH = 15;

    private final Setup setup;
    private final Coverage coverage;
    private final int delay;
    private final double[] biases;
    private final Map<Integer, Control> lookalikes;
    private final List<List<Integer>> groups;
    private final List<Suggestion> suggestions;

    /** Takes the first rows of the recording, which show its deadbands. There may be none. */
    public Inspection(Setup setup, List<double[]> rows, int delay, int suggestionCount) {
        this.setup = setup;
        this.delay = delay;
        coverage = new Coverage(setup, rows);
        lookalikes = coverage.controlLookalikes();
        biases = coverage.smallestBiases(delay);
        groups = coverage.groups();
        suggestions = coverage.suggestions(suggestionCount);
    }

    private List<String> busIds(List<Integer> buses) {
        return buses.stream().map(bus -> setup.grid().buses().get(bus).id()).toList();
    }

    private List<String> meterIds(List<Integer> meters) {
        return meters.stream().map(meter -> setup.meters().get(meter).id()).toList();
    }

    public ObjectNode json() {
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("grid", setup.grid().name())
                .put("model", setup.model().label())
                .put("delay", delay);
        EventJson.putNumber(json, "falseAlarmPeriod", setup.falseAlarmPeriod().orElse(Double.NaN));
        ArrayNode islands = json.putArray("islands");
        for (Coverage.Island island : coverage.islands()) {
            busIds(island.buses())
                    .forEach(islands.addObject()
                            .put(
                                    "reference",
                                    setup.grid().buses().get(island.reference()).id())
                            .putArray("buses")::add);
        }
        busIds(coverage.unobservedBuses()).forEach(json.putArray("unobserved")::add);
        busIds(coverage.zeroInjections()).forEach(json.putArray("zeroInjections")::add);
        meterIds(coverage.criticalMeters()).forEach(json.putArray("critical")::add);
        ArrayNode sets = json.putArray("groups");
        groups.forEach(group -> meterIds(group).forEach(sets.addArray()::add));
        ArrayNode meters = json.putArray("meters");
        for (int index = 0; index < biases.length; index++) {
            Meter meter = setup.meters().get(index);
            ObjectNode entry = meters.addObject()
                    .put("id", meter.id())
                    .put("meter", meter.site().name(setup.grid()))
                    .put("unit", meter.unit().symbol());
            EventJson.putNumber(entry, "redundancy", coverage.redundancy(index));
            EventJson.putNumber(entry, "smallestBias", biases[index] * meter.base());
            if (coverage.deadband(index) > 0) {
                EventJson.putNumber(entry, "deadband", coverage.deadband(index) * meter.base());
            }
            if (lookalikes.containsKey(index)) {
                entry.put("passesFor", lookalikes.get(index).name(setup.grid()));
            }
        }
        ArrayNode additions = json.putArray("suggestions");
        for (Suggestion suggestion : suggestions) {
            ArrayNode checks = additions
                    .addObject()
                    .put("meter", suggestion.meter().id())
                    .put("observes", suggestion.observes())
                    .put("sharpens", suggestion.sharpens())
                    .putArray("checks");
            suggestion.checks().forEach(meter -> checks.add(meter.id()));
        }
        new GridNames(setup.grid()).addTo(json);
        return json;
    }

    /** Returns lines for a person; long lists are cut short unless {@code all}. */
    public List<String> text(boolean all) {
        Grid grid = setup.grid();
        Function<List<String>, String> list = items -> items.isEmpty()
                ? "none"
                : all || items.size() <= MAX_FULL_LIST ? String.join(", ", items) : Text.few(items);
        List<String> lines = new ArrayList<>();
        lines.add(grid.name() + ": " + Text.count(grid.buses().size(), "bus") + ", "
                + Text.count(grid.branches().size(), "branch") + ", " + Text.count(biases.length, "meter") + "; "
                + setup.model().label() + " model");
        lines.add("");
        lines.add("Islands: "
                + list.apply(coverage.islands().stream()
                        .map(island -> island.buses().size() == 1
                                ? "bus " + busIds(island.buses()).get(0) + " alone"
                                : Text.count(island.buses().size(), "bus") + " with reference "
                                        + grid.buses().get(island.reference()).id())
                        .toList()));
        lines.add("Zero injections (buses with no load and no generator): "
                + list.apply(busIds(coverage.zeroInjections())));
        lines.add("Unobserved buses: " + list.apply(busIds(coverage.unobservedBuses())));
        lines.add("Critical meters (nothing checks them; a sudden bias shows only as movement): "
                + list.apply(meterIds(coverage.criticalMeters())));
        lines.add("Groups (an attack on one is seen, but not on which):" + (groups.isEmpty() ? " none" : ""));
        groups.stream()
                .limit(all ? groups.size() : SHORTENED_LIST_LENGTH)
                .forEach(group -> lines.add("  " + list.apply(meterIds(group))));
        if (!all && groups.size() > SHORTENED_LIST_LENGTH) {
            lines.add("  and " + (groups.size() - SHORTENED_LIST_LENGTH) + " more");
        }
        addBiases(lines, all);
        addConditions(lines, list);
        lines.add("");
        lines.add("Meters whose addition would help most:" + (suggestions.isEmpty() ? " none" : ""));
        suggestions.forEach(suggestion -> lines.add(String.format(
                Locale.ROOT,
                "  %-14s %s",
                suggestion.meter().id(),
                benefit(suggestion, !coverage.unobservedBuses().isEmpty()))));
        lines.addAll(new GridNames(grid).text(all));
        return lines;
    }

    private void addBiases(List<String> lines, boolean all) {
        IntToDoubleFunction sigmas = meter -> biases[meter]
                / setup.baseline()
                        .map(baseline -> baseline.of(setup.meters().get(meter)).sigma())
                        .orElse(setup.meters().get(meter).sigma());
        List<Integer> tested = IntStream.range(0, biases.length)
                .filter(meter -> Double.isFinite(biases[meter]))
                .boxed()
                .sorted(Comparator.comparingDouble(meter -> -sigmas.applyAsDouble(meter)))
                .toList();
        if (tested.isEmpty()) {
            return;
        }
        List<Integer> shown = all || tested.size() <= MAX_FULL_LIST ? tested : tested.subList(0, SHORTENED_LIST_LENGTH);
        int width = meterIds(shown).stream().mapToInt(String::length).max().orElseThrow();
        lines.add("");
        lines.add("Smallest steady bias revealed within " + Text.count(delay, "step") + ", at a false-alarm period of "
                + Text.whole(setup.falseAlarmPeriod().orElseThrow()) + ":");
        for (int index : shown) {
            Meter meter = setup.meters().get(index);
            lines.add("  " + meter.id() + " ".repeat(width - meter.id().length())
                    + String.format(
                            Locale.ROOT,
                            " %10s %-5s %6.1f sigma   redundancy %.2f",
                            Text.number(biases[index] * meter.base(), 3),
                            meter.unit().symbol(),
                            sigmas.applyAsDouble(index),
                            coverage.redundancy(index)));
        }
        if (shown.size() < tested.size()) {
            lines.add(String.format(
                    Locale.ROOT,
                    "  These are the least protected of %,d, whose median is %.1f sigma. %s lists them all.",
                    tested.size(),
                    sigmas.applyAsDouble(tested.get(tested.size() / 2)),
                    Operation.INSPECT_ALL));
        }
    }

    /** Says what the smallest biases allow for, and where they do not hold. */
    private void addConditions(List<String> lines, Function<List<String>, String> list) {
        long holding = IntStream.range(0, biases.length)
                .filter(meter -> coverage.deadband(meter) > 0)
                .count();
        if (holding > 0) {
            lines.add("These sizes allow for the deadbands of " + Text.count(holding, "meter") + ".");
        }
        if (setup.baseline().isEmpty()) {
            lines.add("They hold if the readings fit the grid model. If they do not, a bias must be larger until you"
                    + " calibrate.");
        }
        if (!lookalikes.isEmpty()) {
            lines.add("No size is promised where a bias can pass for a routine move, and give only a notice: "
                    + list.apply(lookalikes.entrySet().stream()
                            .map(entry -> setup.meters().get(entry.getKey()).id() + " ("
                                    + entry.getValue().name(setup.grid()) + ")")
                            .toList()));
        }
        List<Integer> others = IntStream.range(0, biases.length)
                .filter(meter -> Double.isNaN(biases[meter])
                        && !Double.isNaN(coverage.redundancy(meter))
                        && !lookalikes.containsKey(meter))
                .boxed()
                .toList();
        if (!others.isEmpty()) {
            lines.add("No size is promised where an alarm waits longer than this for a spike or a tap move to show, or"
                    + " deadbands leave too little redundancy: " + list.apply(meterIds(others)));
        }
        setup.baseline()
                .map(baseline -> List.copyOf(baseline.routine().leftOut()))
                .filter(ids -> !ids.isEmpty())
                .ifPresent(ids -> lines.add("Not watched, since the profile leaves them out: " + list.apply(ids)));
    }

    private static String benefit(Suggestion suggestion, boolean unobserved) {
        List<String> parts = new ArrayList<>();
        if (suggestion.observes() > 0) {
            parts.add("observes " + Text.count(suggestion.observes(), "more bus"));
        }
        if (!suggestion.checks().isEmpty()) {
            parts.add("checks the critical "
                    + Text.few(suggestion.checks().stream().map(Meter::id).toList()));
        }
        if (suggestion.sharpens() > 0) {
            parts.add("sharpens the test of " + Text.count(suggestion.sharpens(), "meter") + " by a tenth or more");
        }
        return parts.isEmpty()
                ? (unobserved ? "is a step towards observing more buses" : "sharpens several meters' tests a little")
                : String.join("; ", parts);
    }
}
