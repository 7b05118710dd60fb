package org.gridvigil.internal.vigil;

import java.util.List;

/**
 * The bank has fired.
 *
 * @param onset the frame at which the strongest test puts the change
 * @param gridWide whether that test looks at all meters together
 */
record Alarm(List<String> tests, long onset, boolean gridWide) {}
