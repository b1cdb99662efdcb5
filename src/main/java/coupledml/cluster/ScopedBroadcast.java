package coupledml.cluster;

import java.io.Serializable;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;

/** A broadcast that try-with-resources releases, and that works under any serializer. */
public final class ScopedBroadcast<T extends Serializable> implements AutoCloseable, Serializable {
  private static final long serialVersionUID = 1L;

  private final Broadcast<Serialized<T>> broadcast;

  public ScopedBroadcast(JavaSparkContext context, T value) {
    this.broadcast = context.broadcast(new Serialized<>(value));
  }

  public T get() {
    return broadcast.value().get();
  }

  @Override
  public void close() {
    broadcast.destroy();
  }
}
