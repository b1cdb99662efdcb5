package coupledml.columns;

import coupledml.Finding;
import coupledml.FrontEnd;
import coupledml.Option;
import coupledml.model.encoding.CategoryColumn;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.ColumnEncoding;
import coupledml.model.encoding.Spelling;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Plans a column of numbers that look like codes, by its name or by their leading zeros. With
 * {@code expand} they become categories if they repeat. Otherwise they stay numbers, with a
 * warning.
 */
final class NumericCodePlan extends ColumnPlan {
  /** Names are matched in lower case, so {@code ZipCode} and {@code ZIPCODE} are read alike. */
  private static final Pattern CODE_NAME =
      Pattern.compile(
          ".*code|(.* )?(cd|(?!(g|un)zip$)\\S*zip|zcta|fips|naics|plz|postleitzahl|cep|postal)");

  /**
   * Names that end like a code's but describe a quantity, such as {@code lines_of_code} or {@code
   * sales_by_zip}.
   */
  private static final Pattern FIGURE_ABOUT_CODES =
      Pattern.compile(
          "(.* )?(avg|average|mean|median|sum|total|count|n|num|distance)( .*)?"
              + "|.*( of| by| per| in| to| for) (zip|postal|(zip|post|postal)? ?code)"
              + "|.*(ofcode|byzip|perzip|byzipcode|perzipcode)|(.* )?(en|de|trans)code");

  /** Quantities and times that fixed-width files pad with zeros. */
  private static final Pattern QUANTITY_NAME =
      Pattern.compile(
          "(.* )?(age|count|qty|amt|total|sum|n|rate|size|rank|hh|mm|dd|yy|hhmm|hr|min|sec|doy|dob)("
              + " .*)?"
              + "|.*(amount|price|cost|income|salary|balance|quantity|score|percent|weight|height|length|distance|duration|time|date|year|month|week|day|hour|minute|second)s?("
              + " .*)?");

  private final ColumnPlan numbers;
  private final CategoryPlan categories;
  private final String sign;
  private final Levels.Source values = new Levels.Source(name, true, false);

  private NumericCodePlan(Input input, ColumnPlan numbers, String sign) {
    super(input);
    this.numbers = numbers;
    this.categories = new CategoryPlan(input, true);
    this.sign = sign;
  }

  /** The plan for codes if the column looks like one, and otherwise the usual plan. */
  static ColumnPlan over(Input input, ColumnPlan usual) {
    ColumnProfile total = input.total();
    if (total.numbers.count < total.present
        || input.roles().categorical().contains(input.name())
        || input.roles().numeric().contains(input.name())
        || input.roles().monotone().contains(input.name())
        // Two values tell a model the same as numbers and as categories.
        || total.extremes(CellKind.NUMBER, Spelling.PLAIN).distinct() <= 2) {
      return usual;
    }
    if (isCodeName(input.name())) {
      return new NumericCodePlan(input, usual, "its name");
    }
    return total.widths.arePadded() && !QUANTITY_NAME.matcher(words(input.name())).matches()
        ? new NumericCodePlan(input, usual, "its leading zeros")
        : usual;
  }

  static boolean isCodeName(String name) {
    String words = words(name);
    return CODE_NAME.matcher(words).matches() && !FIGURE_ABOUT_CODES.matcher(words).matches();
  }

  /** The name's runs of letters in lower case, with one space between them. */
  private static String words(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("\\P{L}+", " ").strip();
  }

  /**
   * Returns whether the numbers could be codes. A code has no fraction, and no mark that could be a
   * decimal separator.
   */
  private boolean mayBeCategories() {
    return roles.expand()
        && total.isWholeNumbers()
        && total.numbers.ambiguous == null
        && Math.max(-total.least, total.most) < Spelling.LONG_CODE;
  }

  @Override
  List<CellSummary.Request<?>> requests() {
    return mayBeCategories()
        ? Stream.concat(numbers.requests().stream(), categories.requests().stream()).toList()
        : numbers.requests();
  }

  @Override
  @Nullable Finding whyLeftOut(CellSummaries summaries) {
    return numbers.whyLeftOut(summaries);
  }

  @Override
  ColumnEncoding encoding(CellSummaries summaries, List<Finding> warnings) {
    // Rare categories are not stored, so values that seldom repeat are more useful as numbers.
    if (mayBeCategories()
        && CategoryColumn.FEWEST_ROWS * summaries.get(values).distinct() <= total.present
        && categories.encoding(summaries, warnings) instanceof CategoryColumn column) {
      return column.withNumericInput();
    }
    warnings.add(warning());
    return numbers.encoding(summaries, warnings);
  }

  private Finding warning() {
    String obstacle =
        !roles.expand()
            ? ""
            : mayBeCategories()
                ? ", since its values seldom repeat"
                : ", since not all of its values are plain whole numbers of up to 15 digits";
    Finding advice =
        Finding.of(
            "If they are codes, give %s; if not, %s ends this warning",
            Option.CATEGORICAL.with(name), Option.NUMERIC.with(name));
    return Finding.of(
            "Column %s looks like codes because of %s, but was read as numbers%s. %s.",
            Cells.quote(name),
            sign,
            obstacle,
            isPrivileged()
                ? SpellingInference.ENCODER_READS_CATEGORIES.onlyFor(FrontEnd.PIPELINE, advice)
                : advice)
        .about(Finding.Code.NUMERIC_CODES, name);
  }
}
