package org.gridvigil.internal.vigil;

import java.util.List;
import java.util.Map;

/**
 * The meters that best explain a window of frames.
 *
 * @param culprits each named meter with its rivals
 * @param weights the fit's weights with the culprits dropped, or down-weighted where only their scatter is wrong
 * @param widespread whether the other meters, too, are noisier than stated
 */
@SuppressWarnings("ArrayRecordComponent") // A view for one search: never compared or kept.
record Diagnosis(Map<Integer, List<Rival>> culprits, double[] weights, boolean widespread) {}
