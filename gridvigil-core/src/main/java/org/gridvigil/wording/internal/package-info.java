/** How messages name settings and operations, which a Java program and the command line call by different names. */
@NullMarked
package org.gridvigil.wording.internal;

import org.jspecify.annotations.NullMarked;
