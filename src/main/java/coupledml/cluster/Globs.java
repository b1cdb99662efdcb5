package coupledml.cluster;

/** Spark's readers take every path for a glob. */
public final class Globs {
  private Globs() {}

  /** The glob that matches only this path. */
  public static String escape(String path) {
    return path.replaceAll("[\\[\\]{}*?\\\\]", "\\\\$0");
  }
}
