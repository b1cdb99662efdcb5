package coupledml.model.graph;

import java.util.List;
import java.util.Map;

/**
 * Adds nodes that work on a column of strings. Each method takes and returns the names of nodes. A
 * {@code mark} is a separator, and is assumed to occur at most once in a string.
 */
public final class TextNodes {
  private final Graph graph;

  public TextNodes(Graph graph) {
    this.graph = graph;
  }

  /** A constant, which broadcasts over the rows. */
  public String of(String constant) {
    return graph.texts(List.of(constant));
  }

  /** The text before the mark, or all of it if it has none. */
  public String before(String text, String mark) {
    return graph.columns(parts(text, mark), 0);
  }

  /** The text after the mark, or all of it if nothing follows one. */
  public String after(String text, String mark) {
    String rest = graph.columns(parts(text, mark), 1);
    return graph.node("Where", graph.matches(rest, ".+"), rest, text);
  }

  /** The text with the replacement in place of the mark, or at its end if it has none. */
  public String replace(String text, String mark, String replacement) {
    String parts = parts(text, mark);
    return join(join(graph.columns(parts, 0), of(replacement)), graph.columns(parts, 1));
  }

  /** One column for each run of characters between spaces. */
  public String words(String text) {
    return split(text, Map.of());
  }

  /**
   * Parses a number that has a decimal point or comma. A runtime's cast depends on the locale of
   * its process, so the separator is removed first, and the digits are then divided by a power of
   * ten.
   */
  public String number(String text) {
    String parts = parts(replace(text, ",", "."), ".");
    String rest = graph.columns(parts, 1);
    String decimals = before(before(rest, "e"), "E");
    String power = graph.node("Sub", cast(join(of("1"), decimals)), cast(join(of("0"), decimals)));
    return graph.node("Div", cast(join(graph.columns(parts, 0), rest)), power);
  }

  private String cast(String digits) {
    return graph.cast(digits, Graph.DOUBLE);
  }

  private String join(String first, String second) {
    return graph.node("StringConcat", first, second);
  }

  /**
   * Splits the text at the mark. The mark is appended first, so that every row has at least two
   * parts.
   */
  private String parts(String text, String mark) {
    return split(join(text, of(mark)), Map.of("delimiter", mark));
  }

  private String split(String text, Map<String, Object> attributes) {
    return graph.node("Flatten", graph.nodeWithOutputs(2, "StringSplit", attributes, text));
  }
}
