/** What is measured, where, in which unit and how well. */
@NullMarked
package org.gridvigil.meter;

import org.jspecify.annotations.NullMarked;
