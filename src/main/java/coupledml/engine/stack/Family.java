package coupledml.engine.stack;

import java.util.Locale;
import java.util.function.Supplier;

/** The families of models that {@code auto} stacks as its teacher and trains as its students. */
public enum Family {
  LINEAR(LinearFamily::new),
  KERNEL(KernelFamily::new),
  FOREST(ForestFamily::new),
  BOOSTED(BoostedFamily::new);

  @SuppressWarnings("ImmutableEnumChecker") // A constructor reference has no mutable state.
  private final Supplier<FamilyBuilder> builder;

  Family(Supplier<FamilyBuilder> builder) {
    this.builder = builder;
  }

  FamilyBuilder builder() {
    return builder.get();
  }

  /** The name in params and reports. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  public static Family of(String key) {
    return valueOf(key.toUpperCase(Locale.ROOT));
  }
}
