/** Reads users' data. Internal. All the code is in the subpackage {@code table}. */
@NullMarked
package coupledml.io;

import org.jspecify.annotations.NullMarked;
