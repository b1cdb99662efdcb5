package coupledml.cli;

import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.spark.SparkException;
import org.jspecify.annotations.Nullable;

/** Recognizes a failure for lack of memory or disk space, and says what to do about it. */
final class Shortages {
  // Spark ends a JVM that is out of memory with status 52.
  private static final Pattern EXECUTOR_HEAP =
      Pattern.compile("(?s)ExecutorLostFailure.*(code|status):? 52\\b");
  private static final Pattern CONTAINER_MEMORY =
      Pattern.compile("(?s)ExecutorLostFailure.*(memory limits?\\b|OOMKilled)");
  private static final Pattern QUOTA =
      Pattern.compile("Dis[ck] quota exceeded|QuotaExceededException|quota .* is exceeded");
  private static final Pattern FULL_DISK =
      Pattern.compile(
          "No space left on device|not enough space on the disk|No space available in any"
              + "|DiskOutOfSpaceException|StorageCapacityExceededException");

  private Shortages() {}

  /**
   * Returns a sentence about the shortage, or null if neither the failure nor its causes show one.
   */
  static @Nullable String explain(List<Throwable> chain) {
    if (chain.stream().anyMatch(OutOfMemoryError.class::isInstance)) {
      return "out of memory; " + heapAdvice();
    }
    if (mentions(chain, SparkException.class, EXECUTOR_HEAP)) {
      return "an executor ran out of memory; raise spark-submit's --executor-memory, or lower"
          + " --executor-cores.";
    }
    if (mentions(chain, SparkException.class, CONTAINER_MEMORY)) {
      return "an executor was killed for exceeding its container's memory; raise"
          + " spark.executor.memoryOverhead.";
    }
    if (mentions(chain, IOException.class, QUOTA)) {
      return "a storage quota is used up; delete some files, raise the quota, or write the output"
          + " elsewhere.";
    }
    if (mentions(chain, IOException.class, FULL_DISK)) {
      return "a disk is full; free some space where the output goes and in Spark's temporary"
          + " folder (spark.local.dir), or choose other places for them.";
    }
    return null;
  }

  /** Suggests a heap about twice as large as the current one. */
  static String heapAdvice() {
    long gigabytes = (long) Math.ceil(2.0 * Runtime.getRuntime().maxMemory() / (1L << 30));
    return "raise the heap, as with JAVA_OPTS=-Xmx"
        + gigabytes
        + "g, or with spark-submit's --driver-memory (--executor-memory for a cluster's tasks).";
  }

  /**
   * Returns whether an exception of this type in the chain matches the pattern. Other types are
   * ignored, because their messages may quote a user's cell.
   */
  private static boolean mentions(List<Throwable> chain, Class<?> type, Pattern words) {
    return chain.stream()
        .anyMatch(cause -> type.isInstance(cause) && words.matcher(cause.toString()).find());
  }
}
