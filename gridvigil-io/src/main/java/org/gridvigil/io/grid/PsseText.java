package org.gridvigil.io.grid;

import com.powsybl.commons.datasource.ReadOnlyMemDataSource;
import com.powsybl.psse.model.PsseVersion;
import com.powsybl.psse.model.io.Context;
import com.powsybl.psse.model.pf.PssePowerFlowModel;
import com.powsybl.psse.model.pf.io.PowerFlowDataFactory;
import java.nio.charset.StandardCharsets;
import org.gridvigil.BadInputException;
import org.jspecify.annotations.Nullable;

/** A PSS/E file, rewritten into the plain form that PowSyBl's parser accepts. */
abstract sealed class PsseText permits RawText, RawxText {
    /** The first of the private-use characters that stand in for ASCII ones. */
    private static final char ESCAPE_BASE = '\uF700';

    private static final char PAST_ASCII = 128;

    abstract String extension();

    abstract int version();

    abstract int records();

    /** Returns a whole file with only the first {@code records} records. */
    abstract String first(int records);

    /** Returns an error message about a record, or for −1 about the case's identification. */
    abstract BadInputException badInput(int record, String message);

    final PssePowerFlowModel parse() {
        return ParseErrorLocator.parseOrLocate(
                records(),
                count -> {
                    ReadOnlyMemDataSource source = new ReadOnlyMemDataSource("case");
                    source.putData("case." + extension(), first(count).getBytes(StandardCharsets.UTF_8));
                    return PowerFlowDataFactory.create(extension(), PsseVersion.fromRevision(version()))
                            .read(source, extension(), new Context());
                },
                record -> badInput(
                        record,
                        "this is no record of PSS/E version " + version()
                                + ": a value is missing, or is not the number that belongs there."
                                + " Correct it, or save the case again."));
    }

    /** Escapes a name's quotes, commas, slashes and the like, which the parser would take for syntax. */
    static String escape(String name) {
        StringBuilder hidden = new StringBuilder();
        for (char letter : name.strip().toCharArray()) {
            hidden.append(
                    letter >= PAST_ASCII || Character.isLetterOrDigit(letter) ? letter : (char) (ESCAPE_BASE + letter));
        }
        return hidden.isEmpty() ? " " : hidden.toString();
    }

    static String unescape(@Nullable String name) {
        StringBuilder plain = new StringBuilder();
        for (char letter : (name == null ? "" : name).toCharArray()) {
            plain.append(
                    letter >= ESCAPE_BASE && letter < ESCAPE_BASE + PAST_ASCII
                            ? (char) (letter - ESCAPE_BASE)
                            : letter);
        }
        return plain.toString().strip();
    }
}
