package org.gridvigil.io.internal.matpower;

import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.gridvigil.BadInputException;
import org.gridvigil.grid.Grid;

/**
 * Reads MATPOWER cases of format version 1 or 2. In each method {@code place} is how messages name the file, and
 * {@code name} becomes the grid's name. A case that cannot be read in full gets a {@link BadInputException}.
 */
public final class Matpower {
    private static final Pattern SCRIPT = Pattern.compile(
            "^[ \\t]*+function\\b[ \\t]*+(?:\\[|\\w++[ \\t]*+=)|\\bbaseMVA[ \\t]*+=|'baseMVA'[ \\t]*+,|\\.bus[ \\t]*+=[ \\t]*+\\[",
            Pattern.MULTILINE);
    private static final Pattern MARKUP = Pattern.compile("\\s*+[<{]");
    private static final Pattern MAT_FILE =
            Pattern.compile("MATLAB \\d\\.\\d MAT-file|.{124}(?:\\x00\\x01IM|\\x01\\x00MI)", Pattern.DOTALL);
    private static final Pattern OCTAVE_FILE = Pattern.compile("Octave-1-[LB]|# Created by Octave[^\\n]*+\\n# name: ");
    private static final int SNIFFED_BYTES = 256;

    private Matpower() {}

    /** Returns whether a text, or the start of one, looks like a {@code .m} case. */
    public static boolean isScript(String head) {
        return head.indexOf('\0') < 0
                && !MARKUP.matcher(head).lookingAt()
                && SCRIPT.matcher(head).find();
    }

    /** Returns whether a file that starts with these bytes was saved by MATLAB or Octave. 256 of them are enough. */
    public static boolean isBinary(byte[] head) {
        return startsWith(head, MAT_FILE) || startsWith(head, OCTAVE_FILE);
    }

    /** Evaluates the text of a {@code .m} case. Nothing in it is run as a program. */
    public static Grid readScript(String place, String name, String source, Consumer<String> warnings) {
        return MatpowerCase.read(CaseScript.evaluate(place, source, warnings), name, warnings);
    }

    /** Reads a whole {@code .mat} file. */
    public static Grid readBinary(String place, String name, byte[] bytes, Consumer<String> warnings) {
        if (startsWith(bytes, OCTAVE_FILE)) {
            throw new BadInputException(place + ": Octave's own format cannot be read. " + MatFile.SAVE_AGAIN);
        }
        return MatpowerCase.read(MatFile.read(place, bytes), name, warnings);
    }

    private static boolean startsWith(byte[] bytes, Pattern start) {
        return start.matcher(new String(bytes, 0, Math.min(bytes.length, SNIFFED_BYTES), StandardCharsets.ISO_8859_1))
                .lookingAt();
    }
}
