package org.gridvigil.io.grid;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.gridvigil.BadInputException;
import org.gridvigil.io.internal.text.Text;

/** A RAW file, cut into sections and records. */
final class RawText extends PsseText {
    static final int MAX_LINE_LENGTH = 10_000;
    private static final Set<Integer> VERSIONS = Set.of(32, 33, 35);
    private static final int RATINGS = 12;

    /** In file order. */
    private enum Section {
        SYSTEM,
        BUS,
        LOAD,
        FIXED_SHUNT,
        GENERATOR,
        BRANCH,
        SWITCH,
        TRANSFORMER,
        AREA,
        TWO_TERMINAL_DC,
        VSC_DC,
        IMPEDANCE_CORRECTION,
        MULTI_TERMINAL_DC,
        MULTI_SECTION_LINE,
        ZONE,
        TRANSFER,
        OWNER,
        FACTS,
        SWITCHED_SHUNT,
        GNE,
        INDUCTION_MACHINE,
        SUBSTATION
    }

    /** These leave the network as it is, so an error in them is no reason to refuse it. */
    private static final Set<Section> UNUSED = EnumSet.of(
            Section.SYSTEM,
            Section.AREA,
            Section.MULTI_TERMINAL_DC,
            Section.MULTI_SECTION_LINE,
            Section.ZONE,
            Section.TRANSFER,
            Section.OWNER,
            Section.GNE,
            Section.INDUCTION_MACHINE);

    private record Entry(Section section, int line, String text) {}

    private final GridFile file;
    private final List<String> lines;
    private final List<Entry> entries = new ArrayList<>();
    private final List<Section> sections = new ArrayList<>(List.of(Section.values()));
    private final String identification;
    private final int version;
    private int read;
    private boolean quit;

    RawText(GridFile file) {
        this.file = file;
        lines = file.text().lines().toList();
        List<String> head = next();
        version = versionIn(head);
        identification = "0," + head.get(1) + "," + version + "\n\n\n";
        read += 2;
        if (version < 35) {
            sections.removeAll(List.of(Section.SYSTEM, Section.SWITCH, Section.SUBSTATION));
        }
        sections.forEach(this::readSection);
    }

    private int versionIn(List<String> head) {
        String stated = head.size() > 2 ? head.get(2).replaceFirst("\\..*", "") : "";
        int major = stated.matches("\\d\\d") ? Integer.parseInt(stated) : 0;
        if (!VERSIONS.contains(major)) {
            throw file.badInput(
                    read,
                    (major == 0 ? "the RAW file states no version" : "the RAW file has version " + major)
                            + ", and versions 32, 33 and 35 are read. Save the case as one of those, or as RAWX.");
        }
        if (!head.get(0).equals("0")) {
            throw file.badInput(read, "the file holds only changes to another case (IC = 1). Save the whole case.");
        }
        return major;
    }

    /** Returns the fields of the next line that has any, or none at the end of the data. */
    private List<String> next() {
        while (!quit && read < lines.size()) {
            String line = lines.get(read++);
            if (line.length() > MAX_LINE_LENGTH) {
                throw file.badInput(
                        read,
                        "the line exceeds the limit of " + Text.count(MAX_LINE_LENGTH, "character")
                                + ". Check the file's line ends.");
            }
            List<String> fields = line.stripLeading().startsWith("@!") ? List.of() : RawLine.fields(line);
            quit = fields.size() == 1 && fields.get(0).equalsIgnoreCase("Q");
            if (!fields.isEmpty() && !quit) {
                return fields;
            }
        }
        return List.of();
    }

    private void readSection(Section section) {
        for (List<String> fields = next(); !ends(section, fields); fields = next()) {
            int line = read;
            if (section == Section.SYSTEM && fields.get(0).matches("\\d+")) {
                // Some writers leave the section out, and this is the first bus.
                read--;
                return;
            }
            if (section == Section.SWITCH) {
                entries.add(new Entry(Section.BRANCH, line, asBranch(fields)));
            } else if (!UNUSED.contains(section)) {
                entries.add(new Entry(section, line, whole(section, fields)));
            }
        }
    }

    private boolean ends(Section section, List<String> fields) {
        if (fields.isEmpty() && !quit && section.compareTo(Section.SWITCHED_SHUNT) <= 0) {
            throw cutOff();
        }
        // A record that starts with a bus number cannot start with 0, so what follows that is a comment.
        return fields.isEmpty()
                || (fields.get(0).equals("0") && (fields.size() == 1 || section.compareTo(Section.AREA) < 0));
    }

    /** Returns the record that begins with these fields, with its further lines. */
    private String whole(Section section, List<String> fields) {
        StringBuilder text = new StringBuilder(String.join(",", fields)).append('\n');
        int more = switch (section) {
            case TRANSFORMER -> fields.size() > 2 && fields.get(2).matches("-?0*[1-9]\\d*") ? 4 : 3;
            case TWO_TERMINAL_DC, VSC_DC -> 2;
            default -> 0;
        };
        for (int line = 0; line < more; line++) {
            text.append(continuation()).append('\n');
        }
        // A substation has its nodes, switches and terminals, and each of the three lists ends with a 0.
        for (int lists = section == Section.SUBSTATION ? 3 : 0; lists > 0; ) {
            String line = continuation();
            text.append(line).append('\n');
            lists -= line.equals("0") ? 1 : 0;
        }
        // From version 35, a table goes on over as many lines as it needs, to a point that is all zeros.
        boolean open = section == Section.IMPEDANCE_CORRECTION && version == 35 && !closesTable(fields);
        while (open) {
            String line = continuation();
            text.append(line).append('\n');
            open = !closesTable(List.of(line.split(",", -1)));
        }
        return text.toString();
    }

    private static boolean closesTable(List<String> fields) {
        return fields.size() < 3 * 6
                || fields.subList(fields.size() - 3, fields.size()).stream().allMatch(field -> field.matches("[0.]*"));
    }

    private String continuation() {
        List<String> fields = next();
        if (fields.isEmpty()) {
            throw cutOff();
        }
        return String.join(",", fields);
    }

    /** PowSyBl skips the switches between buses. Here they become the branches that they are. */
    private static String asBranch(List<String> given) {
        // I, J, CKT, X, the ratings, STAT, NSTAT, MET, STYPE, NAME. A name at the end shows how many ratings there are.
        boolean isWhole = given.size() >= 9 && given.get(given.size() - 1).startsWith("'");
        int status = isWhole ? given.size() - 5 : 4 + RATINGS;
        List<String> fields = new ArrayList<>(given);
        fields.addAll(Collections.nCopies(RATINGS + 9, ""));
        List<String> branch = new ArrayList<>(fields.subList(0, 3));
        branch.addAll(List.of("0", fields.get(3).isEmpty() ? "0.0001" : fields.get(3), "0", fields.get(status + 4)));
        branch.addAll(Collections.nCopies(RATINGS + 4, "0"));
        branch.add(fields.get(status).equals("0") ? "0" : "1");
        return String.join(",", branch) + "\n";
    }

    private BadInputException cutOff() {
        return file.badInput(read, "the file ends in the middle of its data. It may be cut off: copy it again.");
    }

    @Override
    String extension() {
        return "raw";
    }

    @Override
    int version() {
        return version;
    }

    @Override
    int records() {
        return entries.size();
    }

    @Override
    String first(int records) {
        StringBuilder text = new StringBuilder(identification);
        int next = 0;
        for (Section section : sections) {
            while (next < records && entries.get(next).section == section) {
                text.append(entries.get(next++).text);
            }
            text.append("0\n");
        }
        return text.append("Q\n").toString();
    }

    @Override
    BadInputException badInput(int record, String message) {
        return file.badInput(record < 0 ? 1 : entries.get(record).line, message);
    }
}
