package org.gridvigil.fleet.internal;

import java.util.Base64;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.gridvigil.io.internal.text.TextFiles;
import org.gridvigil.testkit.Needs;

/**
 * The contents of a fleet's topics, as earlier versions wrote them for the area "north" on IEEE 14. Never write these
 * files again: add a folder for a new version.
 */
public record Sample(String folder) {
    /**
     * P:2-4 reads 0.08 too high from step 60 to 110. The state and the events are as they stood after step 80. The file
     * detect.jsonl is what the first release's {@code detect} prints for all 160 frames.
     */
    public static final Sample ONE_ATTACK = new Sample("1/one-attack");

    /**
     * 300 frames and an end marker, with two frames to a step. A bias of 0.15 is on P:6-13 in steps 30 to 45, on P:2-4
     * in steps 70 to 95, and on P:9-14 from step 120. The first release wrote all files through a real broker. The
     * state is from after frame 161, in the middle of the second attack and of a step. The events are those of the whole
     * run, and that release's {@code detect} gives the same ones, also with a false-alarm period 20% shorter or 25% longer.
     */
    public static final Sample THREE_ATTACKS = new Sample("1/three-attacks");

    /** The state of {@link #THREE_ATTACKS}, after the same frame, in version 2. */
    public static final Sample THREE_ATTACKS_VERSION_2 = new Sample("2/three-attacks");

    public List<String> lines(String file) {
        return TextFiles.read(Needs.ROOT.resolve("gridvigil-fleet/src/test/resources/formats/" + folder + "/" + file))
                .lines()
                .toList();
    }

    public List<String> frames() {
        return lines("frames.jsonl");
    }

    public List<String> events() {
        return lines("events.jsonl");
    }

    /** Returns the stored events with the field {@code cause}, which the first release did not write. */
    public List<String> eventsWithCause() {
        return events().stream().map(Sample::withCause).toList();
    }

    /** Adds the cause to an event of the first release. Each attack in the samples is on one meter. */
    public static String withCause(String event) {
        return event.substring(0, event.length() - 1) + ",\"cause\":\"meter\"}";
    }

    /** Returns the keys and the values of the changelog topic. */
    public SortedMap<String, byte[]> state() {
        SortedMap<String, byte[]> state = new TreeMap<>();
        for (String line : lines("state.tsv")) {
            String[] cells = line.split("\t");
            state.put(cells[0], Base64.getDecoder().decode(cells[1]));
        }
        return state;
    }
}
