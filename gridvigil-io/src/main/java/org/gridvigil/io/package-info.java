/** Reading and writing files. The parts that are not about one kind of file. */
@NullMarked
package org.gridvigil.io;

import org.jspecify.annotations.NullMarked;
