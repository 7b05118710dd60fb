package org.gridvigil.internal.vigil.residual;

import org.gridvigil.internal.estimation.AmpereFlow;

/**
 * What is known of the direction of one ampere meter's current.
 *
 * @param flow the current in the newest fit
 * @param unreversedSince the first frame after the last in which the true flow could have reversed without the fit following
 * @param meanActive the mean size of its active part from then on, per unit
 */
public record FlowRecord(AmpereFlow flow, long unreversedSince, double meanActive) {}
