/** Text and its files: encodings, compression, escaping and the wording of numbers. */
@NullMarked
package org.gridvigil.io.internal.text;

import org.jspecify.annotations.NullMarked;
