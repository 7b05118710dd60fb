/** The command line. Each command is one class, which parses its options and calls the library. */
@NullMarked
package org.gridvigil.cli;

import org.jspecify.annotations.NullMarked;
