package org.gridvigil.io.internal.table;

/**
 * A text file or a workbook's sheet, with its header found and its rows not yet interpreted.
 *
 * @param rows the rows below the header
 * @param commaSeparated whether commas separate the cells, which makes a point the usual decimal mark
 */
record RawTable(String name, HeaderSearch.Found found, PeekableRows rows, boolean commaSeparated) {}
