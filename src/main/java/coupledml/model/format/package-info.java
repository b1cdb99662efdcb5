/**
 * The stored form of a model, which {@code docs/model-format.md} describes. Internal.
 *
 * <h2>Compressed output</h2>
 *
 * <p>{@code mapreduce.output.fileoutputformat.compress} leaves the text files of {@code predict}
 * plain, and every saved stage loads under it. It does compress the metadata of Spark's own stages:
 * without Spark, {@code Scorer} reads a {@code VectorAssembler}'s under gzip or deflate, and
 * refuses other codecs. What {@code train} saves is not affected.
 */
@NullMarked
package coupledml.model.format;

import org.jspecify.annotations.NullMarked;
