package coupledml.views;

import java.io.Serializable;

/** An example ordered by its seeded hash. */
public record Keyed(long key, Example example) implements Comparable<Keyed>, Serializable {

  @Override
  public int compareTo(Keyed other) {
    return Long.compare(key, other.key);
  }
}
