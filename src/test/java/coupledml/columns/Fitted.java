package coupledml.columns;

import coupledml.Finding;
import coupledml.FrontEnd;
import coupledml.io.table.FrameTable;
import coupledml.io.table.ReadOptions;
import coupledml.model.encoding.ColumnEncoding;
import coupledml.model.encoding.Encoding;
import coupledml.testing.SharedSpark;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** The encoding of columns that are SQL expressions of a row's {@code id}, from 0 to 299. */
record Fitted(Encoding encoding, List<String> warnings) {
  static Fitted of(boolean expand, String... columns) {
    return of(expand, Set.of(), Set.of(), columns);
  }

  static Fitted of(boolean expand, Set<String> numeric, Set<String> text, String... columns) {
    Dataset<Row> rows = SharedSpark.get().range(0, 300, 1, 2).selectExpr(columns);
    List<Finding> findings = new ArrayList<>();
    Encoding encoding =
        ViewEncoder.features(
            FrameTable.open(SharedSpark.get(), rows, "the data", ReadOptions.DETECT),
            Set.of(),
            numeric,
            text,
            Set.of(),
            expand,
            findings);
    return new Fitted(encoding, findings.stream().map(FrontEnd.COMMAND_LINE::word).toList());
  }

  /** How each column was read, by its name. */
  Map<String, String> readings() {
    return encoding.columns().stream()
        .collect(Collectors.toMap(ColumnEncoding::name, ColumnEncoding::describe));
  }
}
