/**
 * The classes that every layer may use. Only {@link coupledml.BadInputException} is public API.
 *
 * <p>A warning or an error is a {@link coupledml.Finding}, which refers to options as {@link
 * coupledml.Option}s. A {@link coupledml.FrontEnd} words it for the command line, for Python or for
 * a Pipeline. {@link coupledml.Warnings} holds the findings of a training run.
 *
 * <p>docs/development.md describes the layers, and lists the traps to know before changing the
 * code. docs/compatibility.md describes what each release must keep.
 */
@NullMarked
package coupledml;

import org.jspecify.annotations.NullMarked;
