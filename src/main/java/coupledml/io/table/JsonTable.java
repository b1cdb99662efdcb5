package coupledml.io.table;

import static java.util.Objects.requireNonNull;

import coupledml.BadInputException;
import coupledml.cluster.Serialized;
import coupledml.cluster.SparkCells;
import coupledml.cluster.SparkRow;
import coupledml.io.table.JsonRecords.Entry;
import coupledml.math.RowVector;
import coupledml.model.encoding.Cells;
import java.io.IOException;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/**
 * Opens JSON Lines or a single JSON array. Tasks extract the objects, and Spark infers their types
 * in one pass.
 */
final class JsonTable {
  /**
   * The dialect for splitting JSON Lines. It has no separator within a line, so a line that starts
   * with a brace is one unquoted field, and every line break ends a record.
   */
  private static final Dialect LINES = new Dialect('\n', false);

  private static final Pattern STARTS =
      Pattern.compile("[\\s\uFEFF]*+(?:\\[\\s*+)?\\{\\s*+(?:[\"}]|'[^'\n]*+'\\s*+:)");

  private static final String KEY = "\"[^\"\\n]++\" *+:";
  private static final String REST_OF_LINE = "[^\\t\\r\\n]*(?:\\}[,\\] ]*+$|\\z)";

  /**
   * Matches a JSON object at the start of a later line. Delimited text does not match, because its
   * quotes would be escaped.
   */
  private static final Pattern FOLLOWS =
      Pattern.compile(
          "(?m)^ *+(?:\\[ *+)?\\{(?:\\R\\s*+" + KEY + "| *+" + KEY + REST_OF_LINE + ")");

  private record Part(TextSplit text, boolean byLines) implements Serializable {
    Iterator<Entry> entries(Configuration hadoop) throws IOException {
      TextInput input = text.open(hadoop);
      return RecordIterator.of(input, new JsonRecords(input, text.file(), byLines)::next);
    }
  }

  private JsonTable() {}

  /**
   * Returns whether the text looks like JSON, even if a comment or a Markdown code fence comes
   * first.
   */
  static boolean matches(String start, ReadOptions options) {
    String top =
        start.lines().limit(Header.MAX_PREAMBLE).collect(Collectors.joining("\n", "", "\n"));
    // Treat the end of the text as the end of a line only if a long line was cut off there.
    String lines = top.length() > start.length() && start.length() > 1000 ? start : top;
    return STARTS.matcher(start).lookingAt()
        || (options.separator() == null && FOLLOWS.matcher(lines).find());
  }

  /** Returns whether the file is an empty array, or a blank file with a JSON extension. */
  static boolean hasNoObjects(String location, byte[] head) {
    String text = Cells.trim(new String(head, StandardCharsets.UTF_8));
    return head.length < TableReader.HEAD_BYTES
        && (text.matches("\\[\\s*\\]")
            || (text.isEmpty() && location.matches("(?i).*\\.(jsonl?|ndjson)")));
  }

  static Table open(
      SparkSession spark,
      String location,
      List<InputFile> files,
      ReadOptions options,
      TableReader.Purpose purpose)
      throws IOException {
    TextFiles text = new TextFiles(spark, files, options);
    SerializableConfiguration hadoop = text.hadoop;
    List<TextSplit> wholes = new ArrayList<>();
    Set<TextSplit> byLines = new HashSet<>();
    Set<String> firstKeys = new LinkedHashSet<>();
    boolean several = false;
    for (InputFile file : files) {
      TextSplit whole = TextSplit.whole(file, text.encodingOf(file), LINES);
      try (TextInput input = whole.open(hadoop.value())) {
        JsonRecords records = new JsonRecords(input, file, false);
        Entry first = records.next();
        if (first != null) {
          if (records.isOnItsOwnLine(first)) {
            byLines.add(whole);
          }
          if (wholes.isEmpty()) {
            firstKeys.addAll(first.fields().keySet());
          }
          several = several || !wholes.isEmpty() || hasMore(input);
          wholes.add(whole);
        }
      }
    }
    if (wholes.isEmpty()) {
      throw TableReader.empty(location);
    }
    List<Serialized<Part>> parts = new ArrayList<>();
    List<List<TextSplit>> ranges = text.split(wholes, byLines::contains);
    for (int i = 0; i < wholes.size(); i++) {
      boolean lines = byLines.contains(wholes.get(i));
      ranges.get(i).forEach(range -> parts.add(new Serialized<>(new Part(range, lines))));
    }
    JavaRDD<Entry> entries =
        text.context()
            .parallelize(parts, parts.size())
            .flatMap(part -> part.get().entries(hadoop.value()));
    List<String> folders =
        files.stream().flatMap(file -> file.partitions().keySet().stream()).distinct().toList();
    StructType keys = infer(spark, entries, List.copyOf(firstKeys), folders);
    if (!several) {
      refuseWrappedTable(location, keys);
    }
    boolean asText = purpose == TableReader.Purpose.COPY_AS_TEXT;
    List<StructField> fields = new ArrayList<>();
    for (StructField key : keys.fields()) {
      DataType type = asText && !isVector(key) ? DataTypes.StringType : key.dataType();
      fields.add(DataTypes.createStructField(Cells.trim(key.name()), type, true));
    }
    folders.forEach(
        name -> fields.add(DataTypes.createStructField(name, DataTypes.StringType, true)));
    JavaRDD<TableRow> rows =
        asText
            ? entries.map(entry -> asWritten(entry, keys, folders))
            : typed(spark, entries, keys, folders, purpose == TableReader.Purpose.COPY);
    return new Table(
        location,
        DataTypes.createStructType(fields),
        positions -> rows,
        options,
        '\0',
        "JSON",
        text.warnings);
  }

  private static boolean hasMore(TextInput input) throws IOException {
    int c = input.read();
    while (c >= 0 && c <= ' ') {
      c = input.read();
    }
    return c >= 0;
  }

  /**
   * Infers the schema. Spark sorts the keys by name, so the keys of the first object are moved back
   * to the front in their original order.
   */
  private static StructType infer(
      SparkSession spark, JavaRDD<Entry> entries, List<String> firstKeys, List<String> folders) {
    JavaRDD<String> checked =
        entries.map(
            entry -> {
              entry.fields();
              return entry.text();
            });
    StructType inferred;
    try {
      inferred =
          spark
              .read()
              .option("mode", "FAILFAST")
              .json(spark.createDataset(checked.rdd(), Encoders.STRING()))
              .schema();
    } catch (Exception e) { // Scala throws checked exceptions without declaring them.
      BadInputException bad = ExceptionUtils.throwableOfType(e, BadInputException.class);
      if (bad != null) {
        throw bad;
      }
      throw e;
    }
    Map<String, Integer> order = new HashMap<>();
    firstKeys.forEach(key -> order.put(key, order.size()));
    return new StructType(
        Arrays.stream(inferred.fields())
            .filter(field -> !folders.contains(field.name()))
            .sorted(
                Comparator.comparingInt(field -> order.getOrDefault(field.name(), order.size())))
            .toArray(StructField[]::new));
  }

  /**
   * Throws if the whole table is inside one object, as pandas writes it by default. It would
   * otherwise be read as a single row.
   */
  private static void refuseWrappedTable(String location, StructType keys) {
    List<StructField> fields = List.of(keys.fields());
    if (fields.stream().allMatch(key -> SparkCells.isNested(key.dataType()) || isVector(key))
        && !fields.stream().allMatch(JsonTable::isVector)) {
      throw new BadInputException(
          location
              + " holds one JSON object, not one for each row. Write JSON Lines, in pandas with"
              + " to_json(orient='records', lines=True).");
    }
  }

  private static boolean isVector(StructField key) {
    return key.dataType() instanceof ArrayType array && array.elementType() instanceof NumericType;
  }

  /**
   * Creates a row in which every value is its original text. Arrays of numbers become vectors,
   * since a model may read them as such.
   */
  private static TableRow asWritten(Entry entry, StructType keys, List<String> folders)
      throws IOException {
    Map<String, @Nullable String> values = entry.fields();
    List<@Nullable Object> cells = new ArrayList<>();
    for (StructField key : keys.fields()) {
      String value = values.get(key.name());
      cells.add(
          value != null && isVector(key) ? RowVector.dense(JsonRecords.numbers(value)) : value);
    }
    folders.forEach(name -> cells.add(entry.file().partitions().get(name)));
    return new TableRow(cells.toArray(), null, entry.file().name(), entry.line(), false);
  }

  private static JavaRDD<TableRow> typed(
      SparkSession spark,
      JavaRDD<Entry> entries,
      StructType keys,
      List<String> folders,
      boolean copied) {
    JavaRDD<Row> texts =
        entries.map(
            entry ->
                RowFactory.create(
                    entry.text(),
                    entry.file().name(),
                    entry.line(),
                    RowFactory.create(
                        folders.stream().map(entry.file().partitions()::get).toArray())));
    StructType named =
        new StructType(
            folders.stream()
                .map(name -> DataTypes.createStructField(name, DataTypes.StringType, true))
                .toArray(StructField[]::new));
    Dataset<Row> parsed =
        spark
            .createDataFrame(
                texts,
                StructType.fromDDL("text STRING, file STRING, line LONG").add("folders", named))
            .withColumn(
                "text",
                functions.from_json(functions.col("text"), keys, Map.of("mode", "FAILFAST")));
    StructType schema =
        new StructType(
            Stream.of(keys, named)
                .flatMap(part -> Arrays.stream(part.fields()))
                .toArray(StructField[]::new));
    int[] all = IntStream.range(0, schema.size()).toArray();
    SparkRow.Decoder decoder = new SparkRow.Decoder(spark, schema, all, all, all.length);
    return SparkRow.scan(parsed)
        .map(
            row -> {
              SparkRow values =
                  row.struct(0, keys.size()).followedBy(row.struct(3, folders.size()));
              return new TableRow(
                  decoder.cells(values),
                  copied ? values : null,
                  requireNonNull(row.text(1)),
                  row.whole(2),
                  false);
            });
  }
}
