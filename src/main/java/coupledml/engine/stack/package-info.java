/** Four families of models for few labels, and their stack by held-out labels. Internal. */
@NullMarked
package coupledml.engine.stack;

import org.jspecify.annotations.NullMarked;
