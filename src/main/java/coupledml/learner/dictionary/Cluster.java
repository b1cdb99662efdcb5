package coupledml.learner.dictionary;

import coupledml.cluster.ScopedBroadcast;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Deque;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.StorageLevel;

/** The broadcasts and caches of one search, which closing releases together. */
final class Cluster implements AutoCloseable {
  private final JavaSparkContext context;
  private final Deque<Runnable> releases = new ArrayDeque<>();
  private final ScopedBroadcast<ColumnTable> table;

  Cluster(JavaSparkContext context, ColumnTable table) {
    this.context = context;
    this.table = share(table);
  }

  JavaSparkContext context() {
    return context;
  }

  ScopedBroadcast<ColumnTable> table() {
    return table;
  }

  <T extends Serializable> ScopedBroadcast<T> share(T value) {
    ScopedBroadcast<T> shared = new ScopedBroadcast<>(context, value);
    releases.push(shared::close);
    return shared;
  }

  <T> JavaRDD<T> cache(JavaRDD<T> rdd) {
    releases.push(() -> rdd.unpersist(true));
    return rdd.persist(StorageLevel.MEMORY_AND_DISK());
  }

  @Override
  public void close() {
    releases.forEach(Runnable::run);
  }
}
