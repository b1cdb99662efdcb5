/** Alternating Forward Selection over large dictionaries: the paper's Algorithm 1. Internal. */
@NullMarked
package coupledml.learner.dictionary;

import org.jspecify.annotations.NullMarked;
