/**
 * The kinds of label that a model can predict. Internal.
 *
 * <p>{@link coupledml.model.task.Task} says everything that follows from the kind of label, and has
 * one implementation for each kind. Training and scoring ask the task, and do not work the kind out
 * again from a number of classes or the length of an array.
 */
@NullMarked
package coupledml.model.task;

import org.jspecify.annotations.NullMarked;
