package org.gridvigil.io.internal.table;

import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Pattern;

/** The words that historians, spreadsheets and programs write where a number belongs. All are held as keys. */
final class CellKeywords {
    private static final Set<String> MISSING = words("""
            nan +nan -nan nan(ind) -nan(ind) inf +inf -inf infinity +infinity -infinity ∞ +∞ -∞ nat
            null (null) <null> \\n nil none na n/a n.a. <na> missing undefined unknown - -- --- ? ?? ???
            invalid error err nodata novalue noresult nosample nogooddata notavailable unavailable
            i/otimeout iotimeout timeout commfail commfailure commerror notconnect notconnected disconnected
            shutdown intfshut scanoff ptcreated configure calcfailed calcoff arcoff-line offline outofserv
            outofservice overrange underrange unitdown equipfail failed questionable suspect uncertain stale
            """);

    /** Spreadsheet errors in any language, OPC's Bad family, PI's numbered errors and Microsoft C's NaNs. */
    private static final Pattern FAMILIES = Pattern.compile(
            "#+|#n/a.*|#n[vbd]|#n/[bd]|#н/д|#[^#]{2,12}[!?]|err:\\d+|bad[a-z:(\\[-]*+[^\\d]*|\\[-\\d+].*|[-+]?1[.,]#[a-z]+\\d*");

    private static final Set<String> CLOSED = words("closed close on true yes in inservice");
    private static final Set<String> OPEN = words("open opened off false no out outofservice trip tripped");
    private static final Set<String> BETWEEN = words("intermediate transit intransit travel faulty indeterminate");

    private CellKeywords() {}

    static Set<String> words(String text) {
        return Set.of(text.strip().split("\\s+"));
    }

    static boolean isMissing(String text) {
        String key = Table.key(text);
        return key.isEmpty() || MISSING.contains(key) || FAMILIES.matcher(key).matches();
    }

    /** Returns 1 for a word that means closed, 0 for open, and NaN for neither of the two. */
    static OptionalDouble status(String text) {
        String key = Table.key(text);
        if (CLOSED.contains(key) || OPEN.contains(key)) {
            return OptionalDouble.of(CLOSED.contains(key) ? 1 : 0);
        }
        return BETWEEN.contains(key) ? OptionalDouble.of(Double.NaN) : OptionalDouble.empty();
    }
}
