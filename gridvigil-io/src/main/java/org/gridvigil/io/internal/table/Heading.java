package org.gridvigil.io.internal.table;

import java.util.List;

/** The names and units of some columns, and where they stand. */
public interface Heading {
    /** Names what the columns are in. */
    String name();

    List<String> header();

    /** Returns the unit that is given for a column apart from its name, as a {@link Label#spelling}, or nothing. */
    String unit(int column);

    /** Returns whether a column holds readings, and not their time or quality. */
    boolean holdsReadings(int column);

    String headerPlace();

    String headerPlace(int column);
}
