/** Reading users' tables, and writing outputs. Internal. */
@NullMarked
package coupledml.io;

import org.jspecify.annotations.NullMarked;
