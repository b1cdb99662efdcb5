package coupledml.cluster;

import java.io.Serializable;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/** A broadcast that try-with-resources releases, and that works under any serializer. */
public final class ScopedBroadcast<T extends Serializable> implements AutoCloseable, Serializable {
  /**
   * A Spark setting that only our launcher makes, in local mode. Tasks then read the value from the
   * driver's memory. Spark would serialize a copy that no task needs, which takes time and memory.
   */
  public static final String IN_PROCESS = "spark.coupledml.broadcastInProcess";

  private static final long serialVersionUID = 1L;

  private static final Map<UUID, Object> SHARED_IN_PROCESS = new ConcurrentHashMap<>();

  private final UUID id = UUID.randomUUID();
  private final @Nullable Broadcast<Serialized<T>> broadcast;

  public ScopedBroadcast(JavaSparkContext context, T value) {
    this(context, value, context.isLocal() && context.sc().conf().getBoolean(IN_PROCESS, false));
  }

  ScopedBroadcast(JavaSparkContext context, T value, boolean inProcess) {
    this.broadcast = inProcess ? null : context.broadcast(new Serialized<>(value));
    if (inProcess) {
      SHARED_IN_PROCESS.put(id, value);
    }
  }

  @SuppressWarnings("unchecked") // The constructor stored a T under this id.
  public T get() {
    return broadcast != null
        ? broadcast.value().get()
        : (T) Objects.requireNonNull(SHARED_IN_PROCESS.get(id), "The broadcast was released.");
  }

  @Override
  public void close() {
    if (broadcast != null) {
      broadcast.destroy();
    }
    SHARED_IN_PROCESS.remove(id);
  }
}
