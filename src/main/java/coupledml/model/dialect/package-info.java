/**
 * The building blocks of exported SQL. Internal.
 *
 * <p>{@link coupledml.model.dialect.Dialect} and {@link coupledml.model.dialect.Sql} write names,
 * literals and casts. Each column encoding describes its features as {@link
 * coupledml.model.dialect.FeatureSql}, from which {@code model.sql} writes the whole model.
 */
@NullMarked
package coupledml.model.dialect;

import org.jspecify.annotations.NullMarked;
