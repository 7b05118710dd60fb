package org.gridvigil.monitor;

/** The totals of a run: intervals watched, incidents raised, and how many of those were still open at its end. */
public record Summary(long steps, int incidents, int open) {}
