package coupledml.job;

import coupledml.model.encoding.CategoryColumn;
import coupledml.model.encoding.ColumnEncoding;
import coupledml.model.encoding.HashedColumn;
import coupledml.model.encoding.TagsColumn;
import coupledml.model.encoding.VectorColumn;
import coupledml.model.report.Section;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What Python must know of a model to convert a frame's cells and the predictions.
 *
 * @param columns the columns of X
 * @param kinds how a list or a dict is read in each column of X, and of W if a teacher was kept
 * @param classes empty for a numeric label
 * @param order the values of an ordered label from low to high; empty for any other
 */
record FrameSchema(
    List<String> columns, Map<String, String> kinds, List<String> classes, List<String> order) {
  private static final Pattern PRINTED_BY_PYTHON = Pattern.compile("[\\[({]'");

  static FrameSchema of(Trained model, @Nullable Trained teacher) {
    Map<String, String> kinds = new LinkedHashMap<>();
    Stream.concat(Stream.of(model), Stream.ofNullable(teacher))
        .flatMap(each -> each.encoding().features().columns().stream())
        .forEach(column -> kinds.putIfAbsent(column.name(), kind(column)));
    return new FrameSchema(
        model.encoding().features().names(),
        kinds,
        model.encoding().label().classes(),
        Section.CLASS_ORDER.in(model.model().summary()).orElse(List.of()));
  }

  private static String kind(ColumnEncoding column) {
    if (column instanceof VectorColumn) {
      return "vector";
    } else if (column instanceof TagsColumn) {
      return "tags";
    }
    return knowsPrintedCells(column) ? "printed" : "other";
  }

  /**
   * Returns whether the column is from a model before format version 4 that identifies a list or a
   * dict by the text that Python prints for it.
   */
  private static boolean knowsPrintedCells(ColumnEncoding column) {
    return column instanceof CategoryColumn categories
        ? categories.levels().stream().anyMatch(key -> PRINTED_BY_PYTHON.matcher(key).lookingAt())
        : column instanceof HashedColumn hashed && !hashed.portableKeys();
  }
}
