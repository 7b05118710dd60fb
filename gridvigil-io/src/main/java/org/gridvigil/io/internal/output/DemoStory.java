package org.gridvigil.io.internal.output;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gridvigil.detect.Finding;
import org.gridvigil.detect.Notice;
import org.gridvigil.detect.Setup;
import org.gridvigil.io.internal.text.Text;
import org.gridvigil.meter.Meter;
import org.gridvigil.monitor.Event;
import org.gridvigil.monitor.Sink;
import org.gridvigil.monitor.Step;
import org.gridvigil.simulation.FieldEffect;
import org.gridvigil.simulation.FieldEvent;
import org.gridvigil.simulation.Planted;

/** Sets what was found in a simulation beside what was planted in it. */
public final class DemoStory implements Sink {
    /** A silent device, and the steps that it has lasted so far. */
    private record Outage(FieldEvent event, long first, long last) {
        String what() {
            return "device " + event.where() + " " + event.effect().label();
        }
    }

    private final Setup setup;
    private final Map<Integer, List<Event>> incidents = new LinkedHashMap<>();
    private final List<SimulationFiles.Span> attacks = new ArrayList<>();
    private final List<Outage> outages = new ArrayList<>();
    private final NoticeTally notices = new NoticeTally();
    private final WatchedShare watched = new WatchedShare();

    public DemoStory(Setup setup) {
        this.setup = setup;
    }

    @Override
    public void event(Event event) {
        incidents.computeIfAbsent(event.incident(), number -> new ArrayList<>()).add(event);
    }

    @Override
    public void notice(Notice notice, String time) {
        notices.add(notice);
    }

    @Override
    public void step(Step step) {
        watched.add(step);
    }

    public void addAttack(SimulationFiles.Span attack) {
        attacks.add(attack);
    }

    /** Takes what was really going on in a step. */
    public void addEvents(long step, List<FieldEvent> events) {
        for (FieldEvent event : events) {
            if (event.effect() == FieldEffect.SILENT_DEVICES) {
                Outage before = outages.stream()
                        .filter(outage -> outage.event().equals(event) && outage.last() == step - 1)
                        .findFirst()
                        .orElse(new Outage(event, step, step));
                outages.remove(before);
                outages.add(new Outage(event, before.first(), step));
            }
        }
    }

    /** Returns each incident beside its true cause, then what was missed, the notices and the watched share. */
    public List<String> lines() {
        List<String> lines = new ArrayList<>();
        List<SimulationFiles.Span> missed = new ArrayList<>(attacks);
        List<Outage> unreported = new ArrayList<>(outages);
        for (List<Event> events : incidents.values()) {
            Event alarm = events.get(0);
            Event last = events.get(events.size() - 1);
            lines.add("Incident " + alarm.incident() + ": " + FindingText.headline(last.finding()));
            lines.add(row("", "found", "planted"));
            if (last.finding().kind() == Finding.Kind.DATA_LOSS) {
                Optional<Outage> truth = outageBehind(last);
                truth.ifPresent(unreported::remove);
                lines.add(when(alarm, last, truth.map(one -> steps(one.first(), one.last()) + ", " + one.what())));
            } else {
                List<SimulationFiles.Span> truth = attacks.stream()
                        .filter(span -> last.finding().kind() == Finding.Kind.ATTACK)
                        .filter(span -> span.first() <= last.step() && span.last() >= alarm.step())
                        .toList();
                missed.removeAll(truth);
                lines.add(when(
                        alarm,
                        last,
                        truth.stream()
                                .map(span -> steps(span.first(), span.last()))
                                .findFirst()));
                addMeters(lines, last.finding(), truth);
            }
            lines.add("");
        }
        missed.forEach(
                span -> lines.add("Missed: the attack on " + span.planted().id() + " from step " + span.first() + "."));
        unreported.forEach(outage ->
                lines.add("Not reported: " + outage.what() + ", " + steps(outage.first(), outage.last()) + "."));
        if (!notices.lines().isEmpty()) {
            lines.add("Notices (routine, not incidents):");
            notices.lines().forEach(line -> lines.add("  " + line));
        }
        watched.figures().ifPresent(figures -> lines.add("Meters watched: " + figures + "."));
        return lines;
    }

    private Optional<Outage> outageBehind(Event last) {
        return outages.stream()
                .filter(outage -> outage.first() <= last.step()
                        && outage.last() >= last.finding().since())
                .filter(outage -> last.finding().meters().stream()
                        .anyMatch(accused -> accused.meter()
                                .device(setup.grid())
                                .equals(outage.event().where())))
                .findFirst();
    }

    private static String when(Event alarm, Event last, Optional<String> planted) {
        return row(
                "when",
                "since step " + last.finding().since() + "; alarm at " + alarm.step()
                        + (last.type() == Event.Type.CLEAR ? "; cleared at " + last.step() : ""),
                planted.orElse("nothing"));
    }

    private static String steps(long first, long last) {
        return "steps " + first + " to " + last;
    }

    private void addMeters(List<String> lines, Finding finding, List<SimulationFiles.Span> truth) {
        for (Meter meter : setup.meters()) {
            Optional<String> found = finding.meters().stream()
                    .filter(accused -> accused.meter().equals(meter))
                    .map(FindingText::effect)
                    .findFirst();
            Optional<String> done = truth.stream()
                    .map(SimulationFiles.Span::planted)
                    .filter(one -> one.id().equals(meter.id()))
                    .map(one -> sizes(one, meter))
                    .findFirst();
            if (found.isPresent() || done.isPresent()) {
                lines.add(row(meter.id(), found.orElse("nothing"), done.orElse("nothing")));
            }
        }
    }

    private static String sizes(Planted planted, Meter meter) {
        String unit = " " + meter.unit().symbol();
        return Stream.of(
                        planted.bias() == 0
                                ? ""
                                : (planted.bias() > 0 ? "+" : "") + Text.number(planted.bias(), 3) + unit,
                        planted.variance() == 0 ? "" : "noise " + Text.number(Math.sqrt(planted.variance()), 3) + unit)
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(", "));
    }

    private static String row(String label, String found, String planted) {
        return String.format(Locale.ROOT, "  %-9s %-56s %s", label, found, planted);
    }
}
