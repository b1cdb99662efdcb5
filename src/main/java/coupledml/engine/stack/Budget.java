package coupledml.engine.stack;

/** How much work a fit may take. Each family decides what that means for its own settings. */
public enum Budget {
  /**
   * The least work, for the many fits whose only purpose is to be scored on a few held-out labels.
   */
  BRIEF,
  /**
   * For a fit that stands in for the final model. It does nearly as much work as {@link #FULL}, but
   * a student is not refitted with its validation rows.
   */
  TRIAL,
  /** For the model that is saved, and for the base models of its teacher. */
  FULL;

  public <T> T choose(T brief, T trial, T full) {
    return switch (this) {
      case BRIEF -> brief;
      case TRIAL -> trial;
      case FULL -> full;
    };
  }

  public <T> T choose(T brief, T otherwise) {
    return choose(brief, otherwise, otherwise);
  }
}
