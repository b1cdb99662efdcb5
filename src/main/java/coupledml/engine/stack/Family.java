package coupledml.engine.stack;

import java.util.Locale;

/** The kinds of model that teach and learn. */
public enum Family {
  LINEAR,
  KERNEL,
  FOREST,
  BOOSTED;

  /** The name in params and reports. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  public static Family of(String key) {
    return valueOf(key.toUpperCase(Locale.ROOT));
  }
}
