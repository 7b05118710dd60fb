package org.gridvigil.io.grid;

import com.powsybl.commons.datasource.ReadOnlyMemDataSource;
import com.powsybl.psse.model.PsseVersion;
import com.powsybl.psse.model.io.Context;
import com.powsybl.psse.model.pf.PssePowerFlowModel;
import com.powsybl.psse.model.pf.io.PowerFlowDataFactory;
import java.nio.charset.StandardCharsets;
import org.gridvigil.BadInputException;
import org.jspecify.annotations.Nullable;

/** A PSS/E file, rewritten into the plain form that PowSyBl's parser reads without stumbling. */
abstract sealed class PsseText permits RawText, RawxText {
    /** The first of the private-use characters that stand in for ASCII ones. */
    private static final char DISGUISE = '\uF700';

    private static final char PAST_ASCII = 128;

    abstract String extension();

    abstract int version();

    abstract int records();

    /** Returns a whole file with only the first so many records. */
    abstract String first(int records);

    /** Returns a complaint about a record, or for −1 about the case's identification. */
    abstract BadInputException fault(int record, String complaint);

    final PssePowerFlowModel parse() {
        return Parsing.orLocate(
                records(),
                count -> {
                    ReadOnlyMemDataSource source = new ReadOnlyMemDataSource("case");
                    source.putData("case." + extension(), first(count).getBytes(StandardCharsets.UTF_8));
                    return PowerFlowDataFactory.create(extension(), PsseVersion.fromRevision(version()))
                            .read(source, extension(), new Context());
                },
                record -> fault(
                        record,
                        "this is no record of PSS/E version " + version()
                                + ": a value is missing, or is not the number that belongs there."
                                + " Correct it, or save the case again."));
    }

    /** Hides a name's quotes, commas, slashes and the like, which the parser would take for syntax. */
    static String disguise(String name) {
        StringBuilder hidden = new StringBuilder();
        for (char letter : name.strip().toCharArray()) {
            hidden.append(
                    letter >= PAST_ASCII || Character.isLetterOrDigit(letter) ? letter : (char) (DISGUISE + letter));
        }
        return hidden.isEmpty() ? " " : hidden.toString();
    }

    static String reveal(@Nullable String name) {
        StringBuilder plain = new StringBuilder();
        for (char letter : (name == null ? "" : name).toCharArray()) {
            plain.append(letter >= DISGUISE && letter < DISGUISE + PAST_ASCII ? (char) (letter - DISGUISE) : letter);
        }
        return plain.toString().strip();
    }
}
