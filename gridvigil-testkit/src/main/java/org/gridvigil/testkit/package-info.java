/** A simulated IEEE C37.118 device, for tests and benchmarks. It shares no code with the product's decoder. */
@NullMarked
package org.gridvigil.testpmu;

import org.jspecify.annotations.NullMarked;
