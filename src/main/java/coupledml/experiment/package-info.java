/** The paper's protocols and data generators. Internal. */
@NullMarked
package coupledml.experiment;

import org.jspecify.annotations.NullMarked;
