package coupledml.model.encoding;

import coupledml.model.graph.Graph;
import coupledml.model.graph.TextNodes;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a pair of coordinates as people write it. The usual form is {@code (40.7, -74.0)}, which
 * may also have square brackets or none, or decimal commas as in {@code (40,7; -74,0)}. In the form
 * {@code POINT (-74.0 40.7)}, the coordinates are in reverse order. The Java parser and the ONNX
 * export use the same patterns.
 */
public final class Points {
  private static final String WITH_POINT = number("\\.");
  private static final String WITH_COMMA = number(",");

  /** Between numbers with decimal commas, a comma separates only if a space follows it. */
  private static final String PAIR =
      "(?:"
          + WITH_POINT
          + "(?: *[,;] *| +)"
          + WITH_POINT
          + "|"
          + WITH_COMMA
          + "(?: *; *|,? +)"
          + WITH_COMMA
          + ")";

  private static final String KEYWORD = "(?:srid=\\d+;)?point *";
  private static final Pattern POINT =
      Pattern.compile(
          "(?i) *(?:(?:"
              + KEYWORD
              + ")?\\( *"
              + PAIR
              + " *\\)|\\[ *"
              + PAIR
              + " *\\]|"
              + PAIR
              + ") *");
  private static final Pattern WELL_KNOWN_TEXT = Pattern.compile("(?i) *" + KEYWORD + ".*");
  private static final Pattern EMPTY = Pattern.compile("(?i)" + KEYWORD + " empty");
  private static final int LONGEST = 200;

  private Points() {}

  private static String number(String decimalMark) {
    return "([-+]?\\d{1,20}(?:" + decimalMark + "\\d{0,25})?(?:[eE][-+]?\\d{1,2})?)";
  }

  /**
   * Returns the two coordinates. Those of a {@code POINT (...)} are swapped, to match the order of
   * a plain pair. They are NaN for an empty point, and the result is null if the cell is not a
   * point.
   */
  public static double @Nullable [] parse(Object cell) {
    String text = Cells.text(cell);
    if (text.length() > LONGEST) {
      return null;
    }
    Matcher point = POINT.matcher(text);
    if (!point.matches()) {
      return EMPTY.matcher(text).matches() ? new double[] {Double.NaN, Double.NaN} : null;
    }
    double[] pair =
        IntStream.rangeClosed(1, point.groupCount())
            .mapToObj(point::group)
            .filter(Objects::nonNull)
            .mapToDouble(number -> Double.parseDouble(number.replace(',', '.')))
            .toArray();
    return isWellKnownText(text) ? new double[] {pair[1], pair[0]} : pair;
  }

  /** Whether a cell starts with {@code POINT}, as a geographic information system writes it. */
  public static boolean isWellKnownText(Object cell) {
    return cell instanceof String text && WELL_KNOWN_TEXT.matcher(text).matches();
  }

  /**
   * Adds the ONNX nodes that do what {@link #parse} does. A text that is neither a point nor
   * missing makes the ONNX runtime fail.
   */
  static String export(Graph graph, String input, MissingValues missing) {
    TextNodes texts = new TextNodes(graph);
    String markers =
        missing.markers().stream().map(KeyPattern::literal).collect(Collectors.joining("|"));
    String absent = graph.matches(input, "(?i) *(?:" + markers + "|" + EMPTY.pattern() + ") *");
    // A cast ignores what follows a number, so a malformed cell must not reach it.
    String checked =
        graph.node("Where", graph.matches(input, POINT.pattern()), input, texts.of("no point"));
    String pair = graph.node("Where", absent, texts.of("0 0"), checked);

    pair = texts.after(texts.after(pair, "("), "[");
    pair = texts.before(texts.before(pair, ")"), "]");
    pair = texts.replace(texts.replace(pair, ";", " "), ", ", " ");
    String commaSeparates = graph.matches(pair, " *" + WITH_POINT + " *," + WITH_POINT + " *");
    pair = graph.node("Where", commaSeparates, texts.replace(pair, ",", " "), pair);

    String words = texts.words(pair);
    String written =
        graph.concat(
            List.of(texts.number(graph.columns(words, 0)), texts.number(graph.columns(words, 1))));
    String ordered =
        graph.node(
            "Where",
            graph.matches(input, WELL_KNOWN_TEXT.pattern()),
            graph.columns(written, 1, 0),
            written);
    return graph.node("Where", absent, graph.row(Double.NaN), ordered);
  }
}
