package org.gridvigil.io.internal.table;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * What the user says about a table, to settle what the table itself leaves open.
 *
 * @param encoding the code page of text that is not Unicode
 * @param decimal the mark to assume in a number such as {@code 1.234}
 * @param missing further texts or numbers that stand for a missing reading
 * @param sheet a workbook's sheet, by name or by number from 1
 * @param goodQualities the qualities of usable readings in the long form
 * @param dateOrder how to read a date such as {@code 01/02/2024}
 * @param rowSeconds the span of time over which the long form's readings are gathered into one row
 */
public record Dialect(
        Optional<Charset> encoding,
        Optional<Decimal> decimal,
        List<String> missing,
        Optional<String> sheet,
        List<String> goodQualities,
        Optional<DateOrder> dateOrder,
        OptionalDouble rowSeconds) {
    /** Says nothing. */
    public static final Dialect UNSTATED = new Dialect(
            Optional.empty(),
            Optional.empty(),
            List.of(),
            Optional.empty(),
            List.of(),
            Optional.empty(),
            OptionalDouble.empty());

    /** A decimal mark. */
    public enum Decimal {
        POINT,
        COMMA
    }

    /** Whether the day or the month comes first in a date. */
    public enum DateOrder {
        DMY,
        MDY
    }

    public Dialect {
        missing = List.copyOf(missing);
        goodQualities = List.copyOf(goodQualities);
    }
}
