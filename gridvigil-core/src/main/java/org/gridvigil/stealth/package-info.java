/** Section IV-A of the paper: tests for known densities, and the attacks that slip past them. */
@NullMarked
package org.gridvigil.stealth;

import org.jspecify.annotations.NullMarked;
