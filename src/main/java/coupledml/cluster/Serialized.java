package coupledml.cluster;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;

/** Carries a value by Java serialization even on a Kryo cluster, as Kryo cannot build records. */
@DefaultSerializer(JavaSerializer.class)
public final class Serialized<T extends Serializable> implements Serializable {
  private static final long serialVersionUID = 1L;

  private final T value;

  public Serialized(T value) {
    this.value = value;
  }

  public T get() {
    return value;
  }
}
