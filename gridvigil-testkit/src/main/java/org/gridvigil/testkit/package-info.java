/**
 * Helpers that the tests of several modules and the benchmarks share, such as a PMU and a Kafka broker. They use no
 * code of the product, so they check it independently. They are not shipped.
 */
@NullMarked
package org.gridvigil.testkit;

import org.jspecify.annotations.NullMarked;
