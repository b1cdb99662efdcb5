/** Dense factorisations for training, by Breeze. Internal. */
@NullMarked
package coupledml.engine.algebra;

import org.jspecify.annotations.NullMarked;
