/** The learners, one to a package, and what several of them share. Internal. */
@NullMarked
package coupledml.learner;

import org.jspecify.annotations.NullMarked;
