package coupledml.io.table;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.hadoop.io.IOUtils;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/** Lets a Spark task pull records from an open file, which is closed when the task ends. */
final class RecordIterator {
  private RecordIterator() {}

  interface Source<T> {
    /** The next record, or null at the end. */
    @Nullable T next() throws IOException;
  }

  static <T> Iterator<T> of(Closeable input, Source<T> source) {
    closeWithTask(input);
    return of(source);
  }

  static <T> Iterator<T> of(Source<T> source) {
    return Stream.generate(() -> next(source)).takeWhile(Objects::nonNull).iterator();
  }

  static void closeWithTask(Closeable input) {
    TaskContext.get()
        .addTaskCompletionListener((TaskCompletionListener) context -> IOUtils.closeStream(input));
  }

  private static <T> @Nullable T next(Source<T> source) {
    try {
      return source.next();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
