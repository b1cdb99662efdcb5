package coupledml.cluster;

/** Escapes paths for Spark's readers, which treat every path as a glob. */
public final class Globs {
  private Globs() {}

  /** The glob that matches only this path. */
  public static String escape(String path) {
    return path.replaceAll("[\\[\\]{}*?\\\\]", "\\\\$0");
  }
}
