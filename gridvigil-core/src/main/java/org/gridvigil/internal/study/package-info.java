/** The paper's experiments, and a check of its claims against them. */
@NullMarked
package org.gridvigil.internal.study;

import org.jspecify.annotations.NullMarked;
