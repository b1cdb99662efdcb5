/** The pieces of SQL that columns and models are written with. Internal. */
@NullMarked
package coupledml.model.dialect;

import org.jspecify.annotations.NullMarked;
