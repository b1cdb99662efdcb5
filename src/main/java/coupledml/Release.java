package coupledml;

/** The name and version of this build, as reports and saved models record it. Internal. */
public final class Release {
  /** For example "coupledml 0.1.0". */
  public static final String NAME = "coupledml " + Resources.text("version.txt").strip();

  private Release() {}
}
