package coupledml.model.encoding;

import coupledml.Finding;
import coupledml.model.dialect.Dialect;
import coupledml.model.dialect.FeatureSql;
import coupledml.model.graph.Graph;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A one-hot encoded column. A category that did not occur in training sets no feature, which gives
 * a prediction close to that of the average category.
 *
 * @param levels the categories' keys in ascending order. A key is a cell's normalised text; see
 *     {@link LevelKind#key}.
 * @param flagged {0} if the column has a missing-value indicator, and otherwise empty
 * @param spellings the categories as the training cells spelled them, where that differs from their
 *     keys
 * @param partial whether {@code levels} has only the most frequent of the training categories
 * @param rareOmitted whether training had categories that were too rare to be stored
 * @param unseenRate how often new rows are expected to have an unlisted category. It is null if
 *     none is expected, if the column is {@code partial}, or if an earlier release saved the model.
 * @param numericInput whether the column holds numbers that were detected as category codes,
 *     without the user declaring it categorical. Its ONNX input is then a number, as it would be
 *     for an ordinary numeric column.
 */
public record CategoryColumn(
    String name,
    LevelKind kind,
    List<String> levels,
    int[] flagged,
    List<String> spellings,
    boolean partial,
    boolean rareOmitted,
    @Nullable UnseenRate unseenRate,
    boolean numericInput)
    implements ColumnEncoding {
  /** The most categories that are listed for one column without {@code expand}. */
  public static final int MAX_CATEGORIES = 1000;

  /**
   * With {@code expand}, a category with fewer rows than this is not stored, since it could
   * identify a person.
   */
  public static final int FEWEST_ROWS = 3;

  static final List<String> ANSWERS =
      List.of("Yes", "No", "Y", "N", "True", "False", "1", "0", "1.0", "0.0");

  public CategoryColumn {
    levels = new RuntimeKeys(levels);
  }

  /** A column that lists every category of training. */
  public CategoryColumn(
      String name, LevelKind kind, List<String> levels, int[] flagged, List<String> spellings) {
    this(name, kind, levels, flagged, spellings, false, false, null, false);
  }

  /** Returns a copy with {@link #numericInput} set. Every level must be a whole number. */
  public CategoryColumn withNumericInput() {
    return new CategoryColumn(
        name, kind, levels, flagged, spellings, partial, rareOmitted, unseenRate, true);
  }

  @Override
  public int width() {
    return levels.size() + flagged.length;
  }

  @Override
  public List<String> slotNames() {
    return IntStream.range(0, width())
        .mapToObj(
            feature -> name + (feature < levels.size() ? "=" + levels.get(feature) : " is missing"))
        .toList();
  }

  @Override
  public List<Block> blocks() {
    return Block.of(name, Block.Kind.ONE_HOT, width(), 0);
  }

  /**
   * Returns the position of the cell's category in {@link #levels}, or a negative number if it is
   * not listed.
   */
  public int levelOf(Object cell) {
    // Older models made their keys differently. The older form of the key is tried first, so that
    // their predictions do not change.
    int level = levelOfKey(RuntimeKeys.key(kind, cell));
    if (level < 0) {
      level = levelOfKey(kind.key(cell));
    }
    return level >= 0 ? level : ((RuntimeKeys) levels).find(kind, cell);
  }

  /** Whether a level may be the JSON of a list, map or struct. */
  public boolean listsNestedCells() {
    return levels.stream().anyMatch(CanonicalJson::opens);
  }

  private int levelOfKey(String key) {
    int level = Collections.binarySearch(levels, key);
    if (level < 0) {
      level = Collections.binarySearch(levels, Cells.plainSpaces(key));
    }
    if (level < 0) {
      level = Collections.binarySearch(levels, Cells.plain(key));
    }
    return level >= 0 ? level : Spelling.sameAnswer(levels, Cells.plain(key));
  }

  @Override
  public boolean write(@Nullable Object cell, RowBuilder row) {
    int feature = cell == null ? levels.size() : levelOf(cell);
    row.set(feature, feature >= 0 && feature < width() ? 1 : 0);
    return cell != null;
  }

  @Override
  public String export(Graph graph, MissingValues missing) {
    return numericInput ? exportFromNumbers(graph, missing) : exportFromText(graph, missing);
  }

  private String exportFromNumbers(Graph graph, MissingValues missing) {
    // Replace a missing code by a fraction, which cannot equal any level.
    String input = graph.flaggedInput(name, new double[] {0.5}, new int[] {0}, missing.numbers());
    String codes = graph.row(levels.stream().mapToDouble(Double::parseDouble).toArray());
    String oneHot = graph.cast(graph.node("Equal", graph.columns(input, 0), codes), Graph.DOUBLE);
    return flagged.length == 0 ? oneHot : graph.concat(List.of(oneHot, graph.columns(input, 1)));
  }

  /**
   * Exports the column with a text input. ONNX cannot change case without a locale, so the lookup
   * table lists the likely spellings of each level.
   */
  private String exportFromText(Graph graph, MissingValues missing) {
    List<String> answers = ANSWERS.stream().filter(text -> levelOf(text) >= 0).toList();
    List<String> texts =
        Stream.of(levels, spellings, answers, missing.markers())
            .flatMap(List::stream)
            .flatMap(
                text ->
                    Stream.of(text, text.toLowerCase(Locale.ROOT), text.toUpperCase(Locale.ROOT)))
            .distinct()
            .toList();
    long[] features =
        texts.stream()
            .mapToLong(
                text -> missing.present(text) == null ? levels.size() : Math.max(-1, levelOf(text)))
            .toArray();
    String feature =
        graph.node(
            "LabelEncoder",
            Map.of(
                "keys_strings",
                texts.toArray(String[]::new),
                "values_int64s",
                features,
                "default_int64",
                -1),
            graph.input(name, Graph.STRING, 1));
    return graph.cast(
        graph.node(
            "Equal",
            graph.cast(feature, Graph.DOUBLE),
            graph.row(IntStream.range(0, width()).asDoubleStream().toArray())),
        Graph.DOUBLE);
  }

  @Override
  public List<FeatureSql> sql(Dialect dialect, MissingValues missing) {
    return Collections.nCopies(width(), CategorySql.of(this, dialect, missing));
  }

  @Override
  public String describe() {
    return (partial ? "the most common " : "")
        + levels.size()
        + (levels.size() == 1 ? " category" : " categories")
        + (numericInput ? ", from numbers that look like codes" : "")
        + (rareOmitted && !partial ? ", without the rare ones" : "");
  }

  @Override
  public boolean listsValues() {
    return !partial;
  }

  @Override
  public boolean isUnfamiliar(Object cell) {
    return !partial && levelOf(cell) < 0;
  }

  @Override
  public Finding unfamiliarWarning(String which) {
    return Finding.of(
            "Column %s holds a category that training never saw%s%s%s. Such a row is scored as if"
                + " it had none of the known categories.",
            Cells.quote(name),
            (rareOmitted ? ", or saw in fewer than three rows" : ""),
            (rareOmitted && which.startsWith(" ") ? "," : ""),
            which)
        .about(Finding.Code.UNFAMILIAR_VALUE, name());
  }
}
