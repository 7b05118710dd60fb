/** A PMU and a Kafka broker for the tests and the benchmarks. They share no code with the product, and are not shipped. */
@NullMarked
package org.gridvigil.testkit;

import org.jspecify.annotations.NullMarked;
