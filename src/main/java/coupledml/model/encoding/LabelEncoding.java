package coupledml.model.encoding;

import coupledml.BadInputException;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How the label becomes a number.
 *
 * @param classes the names of the classes, or an empty list for a numeric label. A class is encoded
 *     as its position in this list. If there are two, the second is the positive class.
 * @param unlabeled the label that means "no label", if the user named one
 */
public record LabelEncoding(
    String name, Spelling spelling, List<String> classes, @Nullable String unlabeled)
    implements Serializable {

  /**
   * A placeholder for an encoder that was fitted without a label. In a Pipeline, only the model
   * stage after the encoder knows the label.
   */
  public static final LabelEncoding UNKNOWN = new LabelEncoding("", Spelling.PLAIN, List.of());

  public LabelEncoding {
    classes = List.copyOf(classes);
  }

  public LabelEncoding(String name, Spelling spelling, List<String> classes) {
    this(name, spelling, classes, null);
  }

  public LabelEncoding spelled(Spelling other) {
    return new LabelEncoding(name, other, classes, unlabeled);
  }

  /**
   * Returns whether the label holds classes. The task also depends on the learner, because a
   * regressor can fit two classes as 0 and 1.
   */
  public boolean hasClasses() {
    return !classes.isEmpty();
  }

  /** The second of two classes; null for any other label. */
  public @Nullable String positiveClass() {
    return classes.size() == 2 ? classes.get(1) : null;
  }

  /** Encodes a label that is not missing. */
  public double encode(Object cell) {
    if (!hasClasses()) {
      double label = spelling.number(cell);
      if (Double.isNaN(label)) {
        throw new BadInputException(
            "The label "
                + Cells.quote(name)
                + " holds "
                + Cells.quote(cell)
                + ", which is not a number. Number the classes from 0, and leave unlabeled rows"
                + " null.");
      }
      return ColumnEncoding.requireFinite(name, label);
    }
    int position = positionOf(cell);
    if (position < 0) {
      throw BadInputException.of(
          "The label %s holds %s, but the model's classes are %s. Correct it%s.",
          Cells.quote(name),
          Cells.quote(cell),
          String.join(", ", classes),
          MissingValues.OR_DECLARE);
    }
    return position;
  }

  /**
   * Returns the position of the cell's class, however the cell spells it, or -1 if it is none of
   * the classes.
   */
  public int positionOf(Object cell) {
    String code = spelling.code(cell);
    int alike = -1;
    for (int i = 0; i < classes.size(); i++) {
      String known = Spelling.PLAIN.code(classes.get(i));
      if (known.equals(code)) {
        return i;
      }
      if (alike < 0 && Cells.plain(known).equals(Cells.plain(code))) {
        alike = i;
      }
    }
    if (alike < 0) {
      alike =
          new RuntimeKeys(classes.stream().map(Cells::key).toList()).find(LevelKind.CATEGORY, cell);
    }
    return alike < 0 && classes.size() == 2 ? Spelling.sameAnswer(classes, cell) : alike;
  }
}
