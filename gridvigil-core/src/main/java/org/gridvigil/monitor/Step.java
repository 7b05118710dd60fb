package org.gridvigil.monitor;

import org.gridvigil.detect.Detector;
import org.gridvigil.detect.Interval;

/** One interval just after the detector took it. The interval and the detector are live: the next step changes them. */
public record Step(long number, String time, Interval interval, Detector detector) {}
