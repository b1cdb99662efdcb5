package coupledml.model.encoding;

import coupledml.Finding;
import coupledml.Option;
import java.io.Serializable;
import java.time.Duration;
import java.time.Period;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The cells that stand for no value.
 *
 * @param extra the user's own markers for a missing value. A numeric marker such as -999 also
 *     matches other spellings of that number, such as -999.0.
 */
public record MissingValues(List<String> extra) implements Serializable {
  /** The end of a sentence that begins "Correct the cell". */
  public static final Finding OR_DECLARE =
      Finding.of(", or declare it missing with %s", Option.MISSING)
          .otherwise(Finding.text(", or leave it empty"));

  public static final MissingValues USUAL = new MissingValues(List.of());

  private static final List<String> USUAL_WORDS = List.of("NA", "N/A", "#N/A", "NaN", "null", "?");

  public MissingValues {
    extra = extra.stream().map(Cells::trim).distinct().toList();
  }

  /**
   * Returns the cell, or null if it is missing. Text is trimmed, bytes are converted to text, and
   * durations to an {@link Interval}.
   */
  public @Nullable Object present(@Nullable Object cell) {
    if (cell instanceof String raw) {
      String text = Cells.trim(raw);
      return text.isEmpty() || isUsualWord(text) || isExtra(text) ? null : text;
    }
    if (cell instanceof Number number) {
      return Double.isNaN(number.doubleValue()) || isExtra(number) ? null : cell;
    }
    if (cell instanceof Duration duration) {
      return present(Interval.of(duration));
    } else if (cell instanceof Period period) {
      return present(Interval.of(period));
    }
    return cell instanceof byte[] ? present(Cells.text(cell)) : cell;
  }

  /** Returns every text that marks a missing value. Variants in case are not listed. */
  public List<String> markers() {
    return Stream.of(List.of(""), USUAL_WORDS, extra).flatMap(List::stream).toList();
  }

  /** Returns those of the user's missing-value markers that are numbers. */
  double[] numbers() {
    return extra.stream()
        .mapToDouble(Spelling.PLAIN::number)
        .filter(marker -> !Double.isNaN(marker))
        .toArray();
  }

  public MissingValues plus(MissingValues other) {
    return new MissingValues(Stream.concat(extra.stream(), other.extra.stream()).toList());
  }

  /** Returns these markers plus {@code marker}, unless that is null. */
  public MissingValues and(@Nullable String marker) {
    return marker == null ? this : plus(new MissingValues(List.of(marker)));
  }

  private static boolean isUsualWord(String text) {
    if (text.length() <= 4 && !Character.isDigit(text.charAt(0))) {
      for (String word : USUAL_WORDS) {
        if (word.equalsIgnoreCase(text)) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean isExtra(String text) {
    if (extra.isEmpty()) {
      return false;
    }
    return extra.stream().anyMatch(text::equalsIgnoreCase) || isExtra(Spelling.PLAIN.number(text));
  }

  private boolean isExtra(Number number) {
    for (int i = 0; i < extra.size(); i++) {
      double value = Spelling.PLAIN.number(extra.get(i));
      if (number instanceof Float single
          ? single == (float) value
          : number.doubleValue() == value) {
        return true;
      }
    }
    return false;
  }
}
