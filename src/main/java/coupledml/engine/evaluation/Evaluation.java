package coupledml.engine.evaluation;

import coupledml.model.task.Metric;
import java.util.Map;
import java.util.SortedMap;

/**
 * The metrics of some rows.
 *
 * @param <T> a value, or a value with its interval
 * @param rows how many rows there are, whatever their weights
 * @param metrics in the order in which they were asked for, without any that the rows leave
 *     undefined
 * @param segments the evaluation of each non-empty segment. Those have no segments themselves.
 */
public record Evaluation<T>(
    long rows, Map<Metric, T> metrics, SortedMap<Integer, Evaluation<T>> segments) {}
