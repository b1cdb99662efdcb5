package coupledml.cluster;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/**
 * Lazy transformations of a partition's rows. Java streams are avoided here, because a stream's
 * iterator may buffer all the rows.
 */
public final class Iterators {
  private Iterators() {}

  public static <A, B> Iterator<B> map(Iterator<A> source, Function<A, B> function) {
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return source.hasNext();
      }

      @Override
      public B next() {
        return function.apply(source.next());
      }
    };
  }

  /** The items of each list that {@code function} returns, in turn. */
  public static <A, B> Iterator<B> flatMap(Iterator<A> source, Function<A, List<B>> function) {
    return new Iterator<>() {
      private Iterator<B> current = Collections.emptyIterator();

      @Override
      public boolean hasNext() {
        while (!current.hasNext() && source.hasNext()) {
          current = function.apply(source.next()).iterator();
        }
        return current.hasNext();
      }

      @Override
      public B next() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        return current.next();
      }
    };
  }

  /** The items in lists of this size; the last may be shorter. */
  public static <A> Iterator<List<A>> batches(Iterator<A> source, int size) {
    return batches(source, item -> 0, (count, weight) -> count >= size);
  }

  /**
   * The items in lists, each of which ends when {@code isFull} accepts its count and total weight.
   */
  public static <A> Iterator<List<A>> batches(
      Iterator<A> source, ToLongFunction<A> weightOf, BiPredicate<Integer, Long> isFull) {
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return source.hasNext();
      }

      @Override
      public List<A> next() {
        List<A> batch = new ArrayList<>();
        long weight = 0;
        while (!isFull.test(batch.size(), weight) && source.hasNext()) {
          A item = source.next();
          batch.add(item);
          weight += weightOf.applyAsLong(item);
        }
        return batch;
      }
    };
  }
}
