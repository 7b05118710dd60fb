/** JMH benchmarks. The speed targets are measured here, and never asserted in a test. */
@NullMarked
package org.gridvigil.benchmarks;

import org.jspecify.annotations.NullMarked;
