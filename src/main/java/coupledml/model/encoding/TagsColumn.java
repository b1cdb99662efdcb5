package coupledml.model.encoding;

import coupledml.Finding;
import coupledml.model.graph.Graph;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A list of tags, with one 0/1 feature for each. An unknown tag sets none.
 *
 * @param separator the separator between tags in a cell that is plain text
 * @param levels the tags' keys in ascending order
 * @param flagged {0} if the column has a missing-value indicator, and otherwise empty
 */
public record TagsColumn(String name, String separator, List<String> levels, int[] flagged)
    implements ColumnEncoding {
  private static final String SPACE = KeyPattern.PADDING;

  /**
   * Returns the keys of a cell's tags, in the order in which they are written and without
   * duplicates.
   */
  public static List<String> split(Object cell, String separator) {
    List<String> items = Nested.items(cell);
    // A map or struct is split as the runtime prints it. Only older models read such cells as tags,
    // and they took their tags from that text.
    return (items != null ? items : List.of(RuntimeKeys.text(cell).split("\\" + separator, -1)))
        .stream().map(Cells::key).filter(key -> !key.isEmpty()).distinct().toList();
  }

  private IntStream features(Object cell) {
    return split(cell, separator).stream().mapToInt(tag -> Collections.binarySearch(levels, tag));
  }

  @Override
  public int width() {
    return levels.size() + flagged.length;
  }

  @Override
  public List<String> slotNames() {
    return IntStream.range(0, width())
        .mapToObj(
            feature ->
                name + (feature < levels.size() ? " has " + levels.get(feature) : " is missing"))
        .toList();
  }

  @Override
  public List<Block> blocks() {
    return Block.of(name, Block.Kind.TAGS, levels.size(), flagged.length);
  }

  @Override
  public boolean write(@Nullable Object cell, RowBuilder row) {
    if (cell == null) {
      row.set(levels.size(), flagged.length);
      return false;
    }
    features(cell).filter(feature -> feature >= 0).sorted().forEach(feature -> row.set(feature, 1));
    return true;
  }

  /**
   * Exports one regular expression for each tag. A pattern can ignore padding and case, which
   * StringSplit cannot.
   */
  @Override
  public String export(Graph graph, MissingValues missing) {
    String input = graph.input(name, Graph.STRING, 1);
    String markers =
        missing.markers().stream().map(KeyPattern::literal).collect(Collectors.joining("|"));
    String absent = matches(graph, input, SPACE + "(?i:" + markers + ")" + SPACE);
    List<String> tags = levels.stream().map(tag -> matches(graph, input, pattern(tag))).toList();
    String features =
        graph.node("Mul", graph.concat(tags), graph.node("Sub", graph.row(1), absent));
    return flagged.length == 0 ? features : graph.concat(List.of(features, absent));
  }

  private String pattern(String tag) {
    String padded = SPACE + KeyPattern.of(tag) + SPACE;
    String mark = KeyPattern.literal(separator);
    String separated = "(?:.*" + mark + ")?" + padded + "(?:" + mark + ".*)?";
    String listed = SPACE + "\\[(?:.*[,(\\s])?['\"]" + padded + "['\"].*\\]" + SPACE;
    return tag.contains(separator) ? listed : separated + "|" + listed;
  }

  private static String matches(Graph graph, String input, String pattern) {
    return graph.cast(graph.matches(input, pattern), Graph.DOUBLE);
  }

  @Override
  public String describe() {
    return "list of " + levels.size() + (levels.size() == 1 ? " tag" : " tags");
  }

  @Override
  public boolean listsValues() {
    return true;
  }

  @Override
  public boolean isUnfamiliar(Object cell) {
    return features(cell).anyMatch(feature -> feature < 0);
  }

  @Override
  public Finding unfamiliarWarning(String which) {
    return Finding.of(
            "Column %s holds a tag that training seldom or never saw%s. It is ignored.",
            Cells.quote(name), which)
        .about(Finding.Code.UNFAMILIAR_VALUE, name());
  }
}
