/** Turns rows into examples (x, w, y, weight, fold), and surveys them in one pass. Internal. */
@NullMarked
package coupledml.views;

import org.jspecify.annotations.NullMarked;
