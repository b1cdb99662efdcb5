package coupledml.views;

import java.io.Serializable;

/** An example ordered by its seeded hash. The weight only breaks ties, so its unit is free. */
public record Keyed(long key, Example example) implements Comparable<Keyed>, Serializable {

  @Override
  public int compareTo(Keyed other) {
    return key != other.key
        ? Long.compare(key, other.key)
        : Double.compare(example.weight(), other.example.weight());
  }
}
