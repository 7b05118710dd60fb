package org.gridvigil.internal.vigil.track;

import org.gridvigil.detect.Notice;

/**
 * Something routine that tracking has found, for a notice.
 *
 * @param onset its first frame
 * @param subject the branch, bus or meter that its cause is about, or −1
 * @param from per unit or in radians, or NaN
 * @param lookalike a meter whose false readings would look the same, or −1
 */
public record RoutineEvent(Notice.Cause cause, long onset, int subject, double from, double to, int lookalike) {}
