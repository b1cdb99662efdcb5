/** Reads users' files of every supported format as rows of cells. Internal. */
@NullMarked
package coupledml.io.table;

import org.jspecify.annotations.NullMarked;
