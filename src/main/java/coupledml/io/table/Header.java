package coupledml.io.table;

import coupledml.BadInputException;
import coupledml.engine.data.ColumnNames;
import coupledml.io.table.RecordParser.Fields;
import coupledml.model.encoding.Cells;
import coupledml.model.encoding.Spelling;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * The column names of one file or sheet, detected from its first records.
 *
 * @param line the line on which the header starts, or 0 without one; rows come after it
 * @param skipped how many non-empty lines stand above the header
 */
record Header(List<String> names, long line, int skipped) {
  static final int SAMPLE_RECORDS = 500;
  static final int MAX_PREAMBLE = 30;

  static Header absent(int width, long line) {
    return new Header(names(List.of(), width), line, 0);
  }

  /** Finds the header among non-blank records, most of which have {@code usualSize} fields. */
  static Header find(List<Fields> records, int usualSize) {
    int at = position(records, usualSize);
    Fields header = records.get(at);
    int width =
        records.stream()
            .skip(at)
            .mapToInt(record -> Math.min(record.filled(), header.values().size()))
            .max()
            .orElse(0);
    return new Header(names(header.values(), width), header.line(), at);
  }

  Optional<String> warning(InputFile file) {
    return skipped == 0
        ? Optional.empty()
        : Optional.of(
            "The header of "
                + file.name()
                + " was found on line "
                + line
                + "; the text above it was not read as data.");
  }

  /**
   * Returns the position of each of this header's columns in {@code file}, whose header is {@code
   * other}.
   */
  int[] positionsIn(Header other, InputFile file, InputFile first) {
    int[] positions =
        names.equals(other.names)
            ? IntStream.range(0, names.size()).toArray()
            : names.stream().mapToInt(name -> ColumnNames.find(other.names, name)).toArray();
    if (other.names.size() != names.size()
        || Arrays.stream(positions).anyMatch(position -> position < 0)
        || !List.copyOf(file.partitions().keySet())
            .equals(List.copyOf(first.partitions().keySet()))) {
      throw new BadInputException(
          file.name()
              + " does not have the same columns as "
              + first.name()
              + ". Give every part the same header, and move other files out of the folder.");
    }
    return positions;
  }

  /** Returns a schema of strings with these columns, followed by the file's partition columns. */
  StructType schema(InputFile file) {
    return new StructType(
        Stream.concat(names.stream(), file.partitions().keySet().stream())
            .map(name -> DataTypes.createStructField(name, DataTypes.StringType, true))
            .toArray(StructField[]::new));
  }

  /**
   * Returns the index of the header record. Leading lines that fill at most half of the table's
   * width are skipped as titles or export notes. A fuller line is skipped only if a complete line
   * without numbers comes after it, directly above a line with numbers.
   */
  private static int position(List<Fields> records, int usualSize) {
    int width =
        records.stream().mapToInt(record -> Math.min(record.filled(), usualSize)).max().orElse(0);
    int limit = Math.min(MAX_PREAMBLE, records.size());
    int first = 0;
    while (first < limit - 1 && 2 * countNames(records.get(first)) <= width) {
      first++;
    }
    for (int at = first; at < limit - 1; at++) {
      if (countNames(records.get(at)) >= width) {
        return !hasNumber(records.get(at)) && hasNumber(records.get(at + 1)) ? at : first;
      }
    }
    return first;
  }

  /**
   * Counts the non-empty fields. An empty first field counts too, because an index column often has
   * no name.
   */
  private static long countNames(Fields record) {
    long count =
        record.values().stream().skip(1).filter(value -> !Cells.trim(value).isEmpty()).count();
    return count + (record.filled() > 0 ? 1 : 0);
  }

  static boolean hasNumber(Fields record) {
    return record.values().stream()
        .map(Cells::trim)
        .anyMatch(value -> Double.isFinite(Spelling.PLAIN.number(value)));
  }

  static List<String> names(List<String> header, int width) {
    return IntStream.range(0, width)
        .mapToObj(
            i -> {
              String name = i < header.size() ? Cells.trim(header.get(i)) : "";
              return name.isEmpty() ? "_c" + i : name;
            })
        .toList();
  }
}
