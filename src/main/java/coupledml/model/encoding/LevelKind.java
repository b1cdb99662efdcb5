package coupledml.model.encoding;

/** What makes two cells the same category. */
public enum LevelKind {
  /** Their text, whatever its case. */
  CATEGORY,
  /** Their number, so that 7 and 7.0 are one. */
  CODE;

  public String key(Object cell) {
    if (this == CODE) {
      return Spelling.PLAIN.code(cell);
    }
    return Cells.key(cell instanceof String text ? CanonicalJson.rewrite(text) : Cells.text(cell));
  }
}
