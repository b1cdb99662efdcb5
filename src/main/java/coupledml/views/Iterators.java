package coupledml.views;

import java.util.Iterator;
import java.util.function.Function;

/** Lazy views of a partition's rows. A stream's iterator may buffer them all. */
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
}
