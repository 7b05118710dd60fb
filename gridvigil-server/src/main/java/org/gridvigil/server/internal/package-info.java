/** The live service. Its interface is HTTP; these classes may change in any release. */
@NullMarked
package org.gridvigil.server.internal;

import org.jspecify.annotations.NullMarked;
