package org.gridvigil.io.internal.output;

import java.util.Set;
import org.gridvigil.detect.Finding;

/** Why a finding lists its buses. Each role has a field of its own in an event, and words of its own in the text. */
public enum BusRole {
    /** The state jumped most there. */
    MOVED("moved"),
    /** The bus is split, or its shunt or another of its values is not as stated. */
    AT_FAULT("buses"),
    /** No trusted meter observes them. */
    UNOBSERVED("unobserved");

    private static final Set<Finding.Cause> CAUSES_AT_A_BUS =
            Set.of(Finding.Cause.SPLIT, Finding.Cause.SHUNT, Finding.Cause.PARAMETER);

    private final String field;

    BusRole(String field) {
        this.field = field;
    }

    public static BusRole in(Finding finding) {
        if (finding.kind() == Finding.Kind.MOVEMENT) {
            return MOVED;
        }
        return finding.cause().filter(CAUSES_AT_A_BUS::contains).isPresent() ? AT_FAULT : UNOBSERVED;
    }

    /** Returns the name of the event's field that lists the buses. */
    public String field() {
        return field;
    }
}
