/** Users' files to rows and back, and what their columns hold. Internal. */
@NullMarked
package coupledml.table;

import org.jspecify.annotations.NullMarked;
