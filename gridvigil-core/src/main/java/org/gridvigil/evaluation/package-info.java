/** Monte Carlo measurement of detectors, and calibration of their thresholds. */
@NullMarked
package org.gridvigil.evaluation;

import org.jspecify.annotations.NullMarked;
