package coupledml.model.encoding;

/** What makes two cells the same category. */
public enum LevelKind {
  /** Cells are equal if their text is, ignoring case. */
  CATEGORY,
  /** Cells are equal if their number is, so 7 and 7.0 are one category. */
  CODE;

  public String key(Object cell) {
    if (this == CODE) {
      return Spelling.PLAIN.code(cell);
    }
    return Cells.key(cell instanceof String text ? CanonicalJson.rewrite(text) : Cells.text(cell));
  }
}
