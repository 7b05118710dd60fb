/** MATPOWER cases: an evaluator for the MATLAB that {@code .m} cases use, and a reader of {@code .mat} files. */
@NullMarked
package org.gridvigil.io.internal.matpower;

import org.jspecify.annotations.NullMarked;
