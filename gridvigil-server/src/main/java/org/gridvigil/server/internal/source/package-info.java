/** Where a service's rows come from: PMUs, recordings or a simulation. */
@NullMarked
package org.gridvigil.server.internal.source;

import org.jspecify.annotations.NullMarked;
