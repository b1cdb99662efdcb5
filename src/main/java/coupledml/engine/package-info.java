/** What every learner trains with: rows, selection, the verdict, stacks and trees. Internal. */
@NullMarked
package coupledml.engine;

import org.jspecify.annotations.NullMarked;
