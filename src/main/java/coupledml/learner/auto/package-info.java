/** The auto learner: a stacked teacher, and a blend of students. Internal. */
@NullMarked
package coupledml.learner.auto;

import org.jspecify.annotations.NullMarked;
