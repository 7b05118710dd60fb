package org.gridvigil.io.internal.table;

/**
 * A text file or a workbook's sheet, whose header has been found.
 *
 * @param rows the rows below the header
 * @param commaSeparated whether commas separate the cells, which makes a point the usual decimal mark
 */
record Page(String name, HeaderSearch.Found found, Lookahead rows, boolean commaSeparated) {}
