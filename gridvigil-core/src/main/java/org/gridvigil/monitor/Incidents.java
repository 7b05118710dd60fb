package org.gridvigil.monitor;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.gridvigil.detect.Accusation;
import org.gridvigil.detect.Archive;
import org.gridvigil.detect.Finding;
import org.gridvigil.meter.Meter;

/** Turns a detector's findings into events: an alarm for a new one, an update for a changed one, a clear at its end. */
final class Incidents {
    private final List<Meter> meters;
    private final List<OpenIncident> open = new ArrayList<>();
    private final Map<Meter, Integer> meterIndexes = new HashMap<>();
    private int raised;

    /** Whether the open incidents come from a checkpoint that stored no causes, and no step has been taken since. */
    private boolean causesMissing;

    /** An open incident, with the finding that was last announced and the one that is held now. */
    private record OpenIncident(int number, Finding announced, Finding latest) {}

    Incidents(List<Meter> meters) {
        this.meters = meters;
    }

    void follow(List<Finding> findings, long step, String time, Sink sink) {
        boolean adoptCauses = causesMissing;
        causesMissing = false;
        if (findings.isEmpty() && open.isEmpty()) {
            return;
        }
        Map<Long, Finding> unmatched = new LinkedHashMap<>();
        findings.forEach(finding -> unmatched.put(finding.key(), finding));
        List<OpenIncident> before = List.copyOf(open);
        List<Event> events = new ArrayList<>();
        open.clear();
        for (OpenIncident incident : before) {
            Finding finding = unmatched.remove(incident.latest().key());
            if (finding == null) {
                events.add(new Event(Event.Type.CLEAR, incident.number(), step, time, incident.latest()));
                continue;
            }
            Finding announced = adoptCauses ? withCauseOf(finding, incident.announced()) : incident.announced();
            if (reportedFields(finding).equals(reportedFields(announced))) {
                open.add(new OpenIncident(incident.number(), announced, finding));
            } else {
                open.add(new OpenIncident(incident.number(), finding, finding));
                events.add(new Event(Event.Type.UPDATE, incident.number(), step, time, finding));
            }
        }
        for (Finding finding : unmatched.values()) {
            open.add(new OpenIncident(++raised, finding, finding));
            events.add(new Event(Event.Type.ALARM, raised, step, time, finding));
        }
        events.forEach(sink::event);
    }

    /** A cause that was only not stored is no news, so it is taken as announced. */
    private static Finding withCauseOf(Finding present, Finding restored) {
        Finding.Builder builder = restored.toBuilder().devices(present.devices());
        present.cause().ifPresent(builder::cause);
        return builder.build();
    }

    /**
     * Returns the parts of a finding whose change gives an update. The sizes of errors are left out, because they
     * change with every step.
     */
    private static List<Object> reportedFields(Finding finding) {
        List<List<Object>> accused = finding.meters().stream()
                .map(meter -> List.<Object>of(meter.meter().id(), meter.attack(), meter.group()))
                .toList();
        return List.of(
                finding.kind(),
                accused,
                finding.branches(),
                finding.buses(),
                finding.note(),
                finding.cause(),
                finding.devices());
    }

    /** Gives an update for each open incident whose finding has changed since its last event. */
    void announceLatest(long step, String time, Sink sink) {
        for (int index = 0; index < open.size(); index++) {
            OpenIncident incident = open.get(index);
            if (!incident.latest().equals(incident.announced())) {
                open.set(index, new OpenIncident(incident.number(), incident.latest(), incident.latest()));
                sink.event(new Event(Event.Type.UPDATE, incident.number(), step, time, incident.latest()));
            }
        }
    }

    Summary summary(long steps) {
        return new Summary(steps, raised, open.size());
    }

    void archive(Archive archive) {
        archive.section("incidents", 2, version -> {
            raised = archive.keep(raised);
            Finding blank = Finding.builder(0, Finding.Kind.ATTACK, 0).build();
            archive.keepAll(
                    open,
                    () -> new OpenIncident(0, blank, blank),
                    incident -> new OpenIncident(
                            archive.keep(incident.number()),
                            keep(archive, incident.announced(), version),
                            keep(archive, incident.latest(), version)));
            causesMissing = version < 2 || archive.keep(causesMissing);
        });
    }

    private Finding keep(Archive archive, Finding finding, int version) {
        Finding kept = keepFieldsOfVersion1(archive, finding);
        if (version < 2) {
            return kept;
        }
        List<String> devices = new ArrayList<>(finding.devices());
        archive.keepAll(devices, () -> "", archive::keep);
        String cause = archive.keep(finding.cause().map(Finding.Cause::name).orElse(""));
        Finding.Builder builder = kept.toBuilder().devices(devices);
        return (cause.isEmpty() ? builder : builder.cause(Finding.Cause.valueOf(cause))).build();
    }

    private Finding keepFieldsOfVersion1(Archive archive, Finding finding) {
        List<String> tests = new ArrayList<>(finding.tests());
        List<Accusation> accused = new ArrayList<>(finding.meters());
        List<String> branches = new ArrayList<>(finding.branches());
        List<String> buses = new ArrayList<>(finding.buses());
        archive.keepAll(buses, () -> "", archive::keep);
        archive.keepAll(tests, () -> "", archive::keep);
        archive.keepAll(branches, () -> "", archive::keep);
        archive.keepAll(
                accused,
                () -> Accusation.ofPerUnit(meters.get(0), 0, 0, 0),
                accusation -> new Accusation(
                        meters.get(archive.keep(indexOf(accusation.meter()))),
                        Accusation.Type.valueOf(archive.keep(accusation.attack().name())),
                        archive.keep(accusation.bias()),
                        archive.keep(accusation.variance()),
                        archive.keep(accusation.group())));
        return new Finding(
                archive.keep(finding.key()),
                Finding.Kind.valueOf(archive.keep(finding.kind().name())),
                archive.keep(finding.since()),
                tests,
                accused,
                branches,
                buses,
                archive.keep(finding.note()));
    }

    /**
     * Returns a meter's position. A map is used because an outage may name every meter, and searching the list is slow.
     */
    private int indexOf(Meter meter) {
        if (meterIndexes.isEmpty()) {
            IntStream.range(0, meters.size()).forEach(index -> meterIndexes.put(meters.get(index), index));
        }
        return meterIndexes.getOrDefault(meter, -1);
    }
}
