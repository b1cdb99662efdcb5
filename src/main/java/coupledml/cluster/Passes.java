package coupledml.cluster;

import static java.util.Objects.requireNonNull;

import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.math.Cancellation;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.api.java.function.Function0;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.api.java.function.VoidFunction2;
import org.jspecify.annotations.Nullable;

/**
 * Aggregates all rows in one {@code treeAggregate}. Each partition yields one summary, and at most
 * six summaries reach the driver.
 *
 * <p>An error about bad input is returned to the driver as a value. If a task threw it, Spark would
 * retry the task and then bury the message in its own stack trace. The caller gets the original
 * error from the first partition that had one.
 */
public final class Passes {
  // With up to this many partitions, at most six summaries reach the driver. With more, an executor
  // does the final merge.
  private static final int FEW_PARTITIONS = 16;

  private Passes() {}

  private record Outcome<S extends Serializable>(
      @Nullable S summary, @Nullable Finding problem, int partition) implements Serializable {}

  /** Adds each partition's rows to an empty summary, and merges the summaries. */
  public static <R, S extends Serializable> S aggregate(
      JavaRDD<R> rows,
      Function0<S> empty,
      VoidFunction2<S, R> add,
      Function2<S, S, S> merge,
      int depth) {
    Function<Iterator<R>, S> fill =
        partition -> {
          S summary = empty.call();
          while (partition.hasNext()) {
            add.call(summary, partition.next());
          }
          return summary;
        };
    return summarise(rows, fill, merge, depth);
  }

  /** Summarises each partition and merges the summaries; {@code merge} may reuse its arguments. */
  public static <R, S extends Serializable> S summarise(
      JavaRDD<R> rows, Function<Iterator<R>, S> summarise, Function2<S, S, S> merge, int depth) {
    Cancellation.check();
    JavaRDD<R> nonEmpty =
        rows.getNumPartitions() > 0
            ? rows
            : JavaSparkContext.fromSparkContext(rows.context()).parallelize(List.of(), 1);
    JavaRDD<Serialized<Outcome<S>>> outcomes =
        nonEmpty.mapPartitionsWithIndex(
            (partition, iterator) -> {
              Outcome<S> outcome;
              try {
                outcome = new Outcome<>(summarise.call(iterator), null, partition);
              } catch (BadInputException e) {
                outcome = new Outcome<>(null, e.finding(), partition);
              }
              return List.of(new Serialized<>(outcome)).iterator();
            },
            true);
    Function2<Serialized<Outcome<S>>, Serialized<Outcome<S>>, Serialized<Outcome<S>>> combine =
        (a, b) -> new Serialized<>(combine(a.get(), b.get(), merge));
    Outcome<S> total =
        outcomes
            .treeAggregate(
                new Serialized<>(new Outcome<S>(null, null, 0)),
                combine,
                combine,
                depth,
                nonEmpty.getNumPartitions() > FEW_PARTITIONS)
            .get();
    if (total.problem() != null) {
      throw BadInputException.of(total.problem());
    }
    return requireNonNull(total.summary());
  }

  private static <S extends Serializable> Outcome<S> combine(
      Outcome<S> a, Outcome<S> b, Function2<S, S, S> merge) throws Exception {
    if (a.problem() != null || b.problem() != null) {
      return b.problem() == null || (a.problem() != null && a.partition() < b.partition()) ? a : b;
    }
    if (a.summary() == null || b.summary() == null) {
      return a.summary() == null ? b : a;
    }
    return new Outcome<>(merge.call(a.summary(), b.summary()), null, 0);
  }
}
