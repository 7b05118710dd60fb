package org.gridvigil.io.grid;

import java.util.Optional;
import java.util.regex.Pattern;
import org.gridvigil.io.internal.matpower.Matpower;

/** The formats of grid files, which are told apart by content alone. */
enum GridFormat {
    MATPOWER_SCRIPT,
    MATPOWER_BINARY,
    PSSE_RAW,
    PSSE_RAWX,
    IEEE_CDF,
    UCTE,
    XIIDM,
    CGMES;

    private static final int HEAD_BYTES = 1 << 16;

    /** IC, then the base power, after any comment lines. */
    private static final Pattern RAW_START = Pattern.compile(
            "\\s*+(?:@![^\\r\\n]*+\\s*+){0,50}+[01][ \\t]*+,?[ \\t]*+[1-9][\\d.eE+]*+[ \\t]*+[,/\\r\\n\\d]");

    private static final Pattern CDF_BUSES = Pattern.compile("(?m)^BUS DATA FOLLOWS");
    private static final Pattern UCTE_BLOCK = Pattern.compile("(?m)^##(?:C \\d{4}\\.\\d\\d\\.\\d\\d|N\\s*$)");

    static Optional<GridFormat> of(GridFile file) {
        if (Matpower.isBinary(file.bytes())) {
            return Optional.of(MATPOWER_BINARY);
        }
        String head = file.head(HEAD_BYTES).stripLeading();
        if (head.startsWith("<")) {
            return head.contains("/schema/iidm/")
                    ? Optional.of(XIIDM)
                    : head.contains("iec.ch/TC57/") ? Optional.of(CGMES) : Optional.empty();
        }
        if (head.startsWith("{")) {
            return head.contains("\"caseid\"") ? Optional.of(PSSE_RAWX) : Optional.empty();
        }
        if (CDF_BUSES.matcher(head).find()) {
            return Optional.of(IEEE_CDF);
        }
        if (head.startsWith("##") && UCTE_BLOCK.matcher(head).find()) {
            return Optional.of(UCTE);
        }
        if (RAW_START.matcher(head).lookingAt()) {
            return Optional.of(PSSE_RAW);
        }
        return Matpower.isScript(file.bytes().length > HEAD_BYTES ? file.text() : head)
                ? Optional.of(MATPOWER_SCRIPT)
                : Optional.empty();
    }
}
