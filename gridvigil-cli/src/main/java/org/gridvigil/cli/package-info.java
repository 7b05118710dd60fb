/** The command line: one thin class a command. */
@NullMarked
package org.gridvigil.cli;

import org.jspecify.annotations.NullMarked;
