package coupledml;

import java.io.Serializable;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Internal: the options that a message can name, with each front end's spelling. {@code
 * KEEP_LABELS} is {@code --keep-labels} on the command line and {@code keep_labels=} in Python. A
 * Pipeline has only the options that name a stage's param here.
 */
public enum Option {
  AGAINST,
  AGAINST_COLUMN,
  ALPHA_F("alphaF"),
  ALPHA_G("alphaG"),
  BY("segmentCol"),
  CATEGORICAL("categoricalCols"),
  DATE_ORDER,
  DECIMAL,
  DECREASING("decreasingCols"),
  ENCODING,
  EXPLAIN,
  FAIL_ON_ALARM,
  FEATURES("inputCols"),
  FOLDS("numFolds"),
  GROUP("groupCol"),
  IGNORE,
  INCREASING("increasingCols"),
  INTERVAL("intervalLevel"),
  KEEP_LABELS,
  KEEP_TEACHER("keepTeacher"),
  LABEL("labelCol"),
  LABELED_ROWS("labeledRows"),
  LAMBDA("lambdas"),
  LEARNER,
  LOCAL_TIME("localTimeCols"),
  METHOD("method"),
  MISSING,
  NO_HEADER,
  NO_STANDARDIZE("standardization"),
  NU("nu"),
  NUMERIC("numericCols"),
  OUT,
  OVERWRITE,
  POSITIVE,
  PREFIX,
  PRIVILEGED("privilegedCols"),
  QUIET,
  SEED("seed"),
  SELECT("selection"),
  SEPARATOR,
  SET,
  SHEET,
  TASK,
  TEXT("textCols"),
  THRESHOLD,
  UNLABELED,
  UNLABELED_VALUE,
  WEIGHT("weightCol");

  /** An option with the value that a message advises. */
  public record Setting(Option option, String value) implements Serializable {}

  private final @Nullable String param;

  Option() {
    this(null);
  }

  Option(@Nullable String param) {
    this.param = param;
  }

  /** The option of a name such as {@code keep-labels}. */
  public static Option named(String name) {
    return valueOf(name.toUpperCase(Locale.ROOT).replace('-', '_'));
  }

  /** The stage's param, or null if no stage has this option. */
  public @Nullable String param() {
    return param;
  }

  /** This option set to a value, such as {@code --group patient}. */
  public Setting with(String value) {
    return new Setting(this, value);
  }

  /**
   * Names both the stage's param and this option, as in {@code numFolds (--folds)}. For Python it
   * gives only the keyword.
   */
  public Finding withParam() {
    return Finding.of("%s", this)
        .onlyFor(FrontEnd.PYTHON, Finding.of("%s (%s)", String.valueOf(param), this));
  }

  /**
   * Returns whether a front end has this option. Python takes data frames, so it lacks the options
   * for reading files.
   */
  boolean existsIn(FrontEnd frontEnd) {
    return switch (frontEnd) {
      case COMMAND_LINE -> true;
      case PYTHON -> this != ENCODING && this != NO_HEADER && this != SEPARATOR && this != SHEET;
      case PIPELINE -> param != null;
    };
  }

  /**
   * Spells the option for a front end. If that front end lacks the option, the command line's flag
   * is used, so that the user can still look it up.
   */
  String spelled(FrontEnd frontEnd, @Nullable String value) {
    return switch (existsIn(frontEnd) ? frontEnd : FrontEnd.COMMAND_LINE) {
      case COMMAND_LINE -> value == null ? flag() : flag() + " " + shellWord(value);
      case PYTHON -> keyword(value);
      case PIPELINE -> setter(String.valueOf(param), value);
    };
  }

  /** The command line's spelling. */
  public String flag() {
    return "--" + name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private String keyword(@Nullable String value) {
    return switch (this) {
      // Python reserves the word lambda.
      case LAMBDA -> "lambdas=";
      case EXPLAIN, FAIL_ON_ALARM, NO_STANDARDIZE, OVERWRITE, QUIET ->
          name().toLowerCase(Locale.ROOT) + "=True";
      default -> name().toLowerCase(Locale.ROOT) + "=" + (value == null ? "" : literal(value, "'"));
    };
  }

  private static String setter(String param, @Nullable String value) {
    String setter = "set" + Character.toUpperCase(param.charAt(0)) + param.substring(1);
    return value == null ? setter : setter + "(" + literal(value, "\"") + ")";
  }

  /** A value as one word of a shell command. */
  public static String shellWord(String value) {
    return value.matches("[\\w.,/:=+@%-]+") ? value : "'" + value.replace("'", "'\\''") + "'";
  }

  private static String literal(String value, String quote) {
    return quote + value.replace("\\", "\\\\").replace(quote, "\\" + quote) + quote;
  }
}
