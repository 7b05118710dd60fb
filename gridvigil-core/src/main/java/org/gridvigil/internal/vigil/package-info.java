/**
 * The default detector. {@link Pipeline} shows its seven stages in order, each of which is a package below this one, and
 * {@link VigilFactory} puts them together.
 */
@NullMarked
package org.gridvigil.internal.vigil;

import org.jspecify.annotations.NullMarked;
