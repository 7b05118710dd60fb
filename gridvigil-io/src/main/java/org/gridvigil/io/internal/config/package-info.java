/** Reads the files that a configuration names, and decides the set-up from them. */
@NullMarked
package org.gridvigil.io.internal.config;

import org.jspecify.annotations.NullMarked;
