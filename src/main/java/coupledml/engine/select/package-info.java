/** Candidates, their blend, and the comparison with its verdict, for every learner. Internal. */
@NullMarked
package coupledml.engine.select;

import org.jspecify.annotations.NullMarked;
