/** The Kafka clients of a fleet: they create its topics, send frames and read events. */
@NullMarked
package org.gridvigil.fleet.internal;

import org.jspecify.annotations.NullMarked;
