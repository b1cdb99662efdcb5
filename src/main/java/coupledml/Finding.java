package coupledml;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Internal: a warning, an error or a part of one, before a {@link FrontEnd} words it.
 *
 * <p>Whatever comes from the user, such as a column's name, is an argument and never part of the
 * template. Nothing looks inside an argument, so the user's text stays as it is.
 *
 * @param code what kind of finding this is, or null for a part of a sentence or plain text
 * @param column the column that it is about, if it is about one
 * @param template a constant in the syntax of {@link String#format}
 * @param arguments texts, numbers, {@link Option}s, {@link Option.Setting}s and other findings
 */
public record Finding(
    @Nullable Code code, @Nullable String column, String template, List<Object> arguments)
    implements Serializable {
  /** An empty finding, for an optional part of a message. */
  public static final Finding NOTHING = of("");

  /** The kinds of warning or error that name an option or quote a cell. */
  public enum Code {
    AMBIGUOUS_SPELLING,
    DOUBTFUL_CENTURY,
    DRIFT,
    FAR_VALUES,
    LABEL_LEAKAGE,
    /** A column was left out. The arguments are the quoted column name, the reason and a hint. */
    LEFT_OUT,
    LOCAL_TIME,
    MERGED_SPELLINGS,
    NUMERIC_CODES,
    PLACEHOLDER_LABEL,
    REPEATED_IDENTIFIER,
    ROW_NUMBERS,
    STRAY_CELL,
    TEXT_AMONG_POINTS,
    TEXT_AMONG_QUANTITIES,
    TWO_VALUED_LABEL,
    UNFAMILIAR_VALUE,
    UNREAD_TIMES
  }

  record Choice(List<FrontEnd> readers, Finding theirs, Finding others) implements Serializable {}

  record Private(String shown, String saved) implements Serializable {}

  /** A finding whose template takes the arguments. */
  public static Finding of(String template, Object... arguments) {
    return new Finding(null, null, template, List.of(arguments));
  }

  /**
   * Creates a finding from fixed text. The text must name no option and quote no cell, because it
   * is shown unchanged to every user.
   */
  public static Finding text(String words) {
    return of("%s", words);
  }

  /**
   * Creates a finding that quotes cells of the user's table. {@code shown} is what the user sees,
   * and {@code saved} replaces it in a saved model.
   */
  public static Finding quoting(String shown, String saved) {
    return of("%s", new Private(shown, saved));
  }

  /** The parts, with a constant separator between them. */
  public static Finding join(String separator, List<Finding> parts) {
    return of(String.join(separator, Collections.nCopies(parts.size(), "%s")), parts.toArray());
  }

  /** This finding with its code and its column. */
  public Finding about(Code kind, String name) {
    return new Finding(kind, name, template, arguments);
  }

  /** This finding with another first argument, which is the subject of its sentence. */
  public Finding withSubject(Option subject) {
    List<Object> changed = new ArrayList<>(arguments);
    changed.set(0, subject);
    return new Finding(code, column, template, List.copyOf(changed));
  }

  /**
   * Uses this advice for the front ends that have every option that it names, and {@code other} for
   * the rest.
   */
  public Finding otherwise(Finding other) {
    List<FrontEnd> readers = Arrays.stream(FrontEnd.values()).filter(this::isUsableIn).toList();
    return of("%s", new Choice(readers, this, other));
  }

  /** Uses this finding for the front end {@code reader}, and {@code other} for the rest. */
  public Finding onlyFor(FrontEnd reader, Finding other) {
    return of("%s", new Choice(List.of(reader), this, other));
  }

  /** The wording for a Pipeline, which is also that of an error that no front end has caught. */
  @Override
  public String toString() {
    return FrontEnd.PIPELINE.word(this);
  }

  private boolean isUsableIn(FrontEnd frontEnd) {
    return arguments.stream()
        .map(argument -> argument instanceof Option.Setting setting ? setting.option() : argument)
        .allMatch(
            argument ->
                argument instanceof Option option
                    ? option.existsIn(frontEnd)
                    : !(argument instanceof Finding part) || part.isUsableIn(frontEnd));
  }
}
