package org.gridvigil.io.profile;

import com.fasterxml.jackson.databind.node.ArrayNode;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.gridvigil.detect.Defect;

/** The part of a profile that holds the worklist. */
final class WorklistJson {
    private WorklistJson() {}

    static void write(List<Defect> worklist, ArrayNode json) {
        worklist.forEach(defect -> json.addObject()
                .put("kind", word(defect.kind()))
                .put("name", defect.name())
                .put("value", defect.value())
                .put("evidence", defect.evidence())
                .put("fix", defect.fix()));
    }

    static List<Defect> read(List<JsonFields> entries) {
        return entries.stream()
                .map(json -> new Defect(
                        Arrays.stream(Defect.Kind.values())
                                .filter(kind -> word(kind).equals(json.text("kind")))
                                .findFirst()
                                .orElseThrow(() -> json.damaged("kind")),
                        json.text("name"),
                        json.number("value"),
                        json.text("evidence"),
                        json.text("fix")))
                .toList();
    }

    private static String word(Defect.Kind kind) {
        return kind.name().toLowerCase(Locale.ROOT);
    }
}
