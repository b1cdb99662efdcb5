package coupledml.model.encoding;

import coupledml.BadInputException;
import coupledml.Finding;
import coupledml.model.dialect.Dialect;
import coupledml.model.dialect.FeatureSql;
import coupledml.model.graph.Graph;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A struct of numbers, with one feature for each field.
 *
 * @param fields their names in ascending order
 * @param flagged the positions of the fields that have a missing-value indicator
 */
public record StructColumn(String name, List<String> fields, double[] fills, int[] flagged)
    implements ColumnEncoding {
  @Override
  public int width() {
    return fills.length + flagged.length;
  }

  @Override
  public List<String> slotNames() {
    return Stream.concat(
            fields.stream(), Arrays.stream(flagged).mapToObj(at -> fields.get(at) + " is missing"))
        .map(feature -> name + "." + feature)
        .toList();
  }

  @Override
  public List<Block> blocks() {
    return Block.of(name, Block.Kind.NUMBERS, width(), 0);
  }

  private Map<String, Double> numbers(Object cell) {
    Map<String, Double> numbers = Nested.numbers(cell);
    if (numbers == null) {
      throw new BadInputException(
          "Column "
              + Cells.quote(name)
              + " holds "
              + Cells.quote(cell)
              + ", which is not a struct of numbers. Correct it, or leave the cell empty.");
    }
    return numbers;
  }

  @Override
  public boolean write(@Nullable Object cell, RowBuilder row) {
    Map<String, Double> numbers = cell == null ? Map.of() : numbers(cell);
    double[] values =
        fields.stream().mapToDouble(field -> numbers.getOrDefault(field, Double.NaN)).toArray();
    return new VectorColumn(name, fills, flagged).write(values, row);
  }

  @Override
  public String export(Graph graph, MissingValues missing) {
    return graph.flaggedInput(name, fills, flagged);
  }

  @Override
  public List<FeatureSql> sql(Dialect dialect, MissingValues missing) {
    String struct = dialect.identifier(name);
    return FeatureSql.withIndicators(
        IntStream.range(0, fills.length)
            .mapToObj(
                at -> FeatureSql.plain(dialect, dialect.field(struct, fields.get(at)), fills[at]))
            .toList(),
        flagged);
  }

  @Override
  public String describe() {
    return "struct of " + fields.size() + (fields.size() == 1 ? " number" : " numbers");
  }

  @Override
  public boolean listsValues() {
    return true;
  }

  @Override
  public boolean isUnfamiliar(Object cell) {
    return numbers(cell).entrySet().stream()
        .anyMatch(
            field ->
                !field.getValue().isNaN() && Collections.binarySearch(fields, field.getKey()) < 0);
  }

  @Override
  public Finding unfamiliarWarning(String which) {
    return Finding.of(
            "Column %s holds a field that training never saw%s. It is ignored.",
            Cells.quote(name), which)
        .about(Finding.Code.UNFAMILIAR_VALUE, name());
  }
}
