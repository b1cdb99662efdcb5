package coupledml.engine.select;

import java.util.Arrays;

/** The ways to train f. */
public enum Method {
  COUPLED("coupled"),
  LABELED_ONLY("labeledOnly"),
  TWO_STAGE("twoStage"),
  DISTILLATION("distillation");

  private final String key;

  Method(String key) {
    this.key = key;
  }

  /** Returns the method's name in params and reports. */
  public String key() {
    return key;
  }

  public static Method of(String key) {
    return Arrays.stream(values())
        .filter(method -> method.key.equals(key))
        .findFirst()
        .orElseThrow();
  }
}
