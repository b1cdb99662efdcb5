/** Four families of models for few labels, and their stack by held-out labels. Internal. */
@NullMarked
package coupledml.stack;

import org.jspecify.annotations.NullMarked;
