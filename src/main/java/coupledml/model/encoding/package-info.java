/** Turns the cells of a table into numbers, alike in training and in scoring. Internal. */
@NullMarked
package coupledml.model.encoding;

import org.jspecify.annotations.NullMarked;
