package org.gridvigil.benchmarks;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.gridvigil.detect.Accusation;
import org.gridvigil.detect.Finding;
import org.gridvigil.detect.Interval;
import org.gridvigil.detect.Setup;
import org.gridvigil.monitor.Detectors;
import org.gridvigil.monitor.Event;
import org.gridvigil.monitor.Monitor;
import org.gridvigil.simulation.FieldEffect;
import org.gridvigil.simulation.FieldEvent;
import org.gridvigil.simulation.Planted;
import org.gridvigil.simulation.Simulation;

/** Watches a simulated day of an operated grid, and judges each incident against what really happened. */
final class FieldDay {
    /** Steps by which an incident may begin before or after the event that makes it true. */
    private static final int TOLERANCE = 6;

    private final List<Event> events = new ArrayList<>();
    private final List<List<FieldEvent>> truth = new ArrayList<>();
    private final Map<String, Long> attackedFrom = new HashMap<>();
    private final Map<String, Long> namedAt = new HashMap<>();
    private final Set<String> broken = new HashSet<>();
    private final Set<String> innocent = new TreeSet<>();
    private final Set<Integer> opening = new TreeSet<>();
    private final Set<Integer> attacks = new TreeSet<>();
    private final Set<Integer> trueAttacks = new TreeSet<>();
    private final Set<Integer> others = new TreeSet<>();
    private final Set<Integer> falseOthers = new TreeSet<>();

    FieldDay(Simulation simulation, Setup setup, int steps) {
        Monitor monitor = new Monitor(setup, Detectors.named(Detectors.DEFAULT), events::add);
        double[] row = new double[setup.meters().size()];
        while (simulation.step() < steps) {
            Interval interval = simulation.next();
            truth.add(simulation.events());
            simulation.planted().stream()
                    .map(Planted::id)
                    .forEach(id -> attackedFrom.putIfAbsent(id, simulation.step()));
            simulation.events().stream()
                    .filter(event -> event.effect() == FieldEffect.BROKEN_METERS)
                    .forEach(event -> broken.add(event.where()));
            interval.copyRow(0, row);
            monitor.accept("", row);
        }
        events.forEach(this::judge);
    }

    private void judge(Event event) {
        Finding finding = event.finding();
        if (finding.kind() != Finding.Kind.ATTACK) {
            others.add(event.incident());
            if (!isTrue(finding)) {
                falseOthers.add(event.incident());
            }
            return;
        }
        (finding.since() == 1 && finding.meters().isEmpty() ? opening : attacks).add(event.incident());
        for (Accusation accusation : finding.meters()) {
            String id = accusation.meter().id();
            if (isGuilty(id, event.step())) {
                namedAt.putIfAbsent(id, event.step());
                trueAttacks.add(event.incident());
            } else {
                innocent.add(id);
            }
        }
    }

    private boolean isGuilty(String id, long step) {
        return broken.contains(id) || attackedFrom.getOrDefault(id, Long.MAX_VALUE) <= step;
    }

    private boolean isTrue(Finding finding) {
        return truth
                .subList((int) Math.max(0, finding.since() - 1 - TOLERANCE), (int)
                        Math.min(truth.size(), finding.since() + 5 * TOLERANCE))
                .stream()
                .flatMap(List::stream)
                .anyMatch(event -> explains(event, finding));
    }

    private static boolean explains(FieldEvent event, Finding finding) {
        Finding.Cause cause = finding.cause().orElse(null);
        return switch (event.effect()) {
            case SILENT_DEVICES -> cause == Finding.Cause.SILENT;
            case STALE_DEVICES -> finding.devices().equals(List.of(event.where()));
            case BUS_SPLITS -> cause == Finding.Cause.SPLIT ? finding.buses().contains(event.where()) : cause == null;
            case BREAKERS -> cause == Finding.Cause.BRANCH ? finding.branches().contains(event.where()) : cause == null;
            case REDISPATCH -> finding.kind() == Finding.Kind.MOVEMENT;
            default -> false;
        };
    }

    /** Returns the steps from the start of the attack on a meter until it was named, or infinity. */
    double delayOf(String id) {
        Long named = namedAt.get(id);
        Long from = attackedFrom.get(id);
        return named == null || from == null ? Double.POSITIVE_INFINITY : named - from;
    }

    /** Returns how many incidents said that the readings did not fit from the start. */
    int openingIncidents() {
        return opening.size();
    }

    /** Returns the attack incidents that never named an attacked or broken meter. */
    Set<Integer> falseAttacks() {
        Set<Integer> left = new TreeSet<>(attacks);
        left.removeAll(trueAttacks);
        left.removeAll(opening);
        return left;
    }

    Set<String> innocentMeters() {
        return Collections.unmodifiableSet(innocent);
    }

    Set<Integer> otherIncidents() {
        return Collections.unmodifiableSet(others);
    }

    Set<Integer> falseOtherIncidents() {
        return Collections.unmodifiableSet(falseOthers);
    }

    List<Event> events() {
        return Collections.unmodifiableList(events);
    }

    List<FieldEvent> truthAt(long step) {
        return truth.get((int) step - 1);
    }
}
