/** Reading users' tables. Internal. */
@NullMarked
package coupledml.io;

import org.jspecify.annotations.NullMarked;
