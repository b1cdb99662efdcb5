package coupledml.columns;

import static org.assertj.core.api.Assertions.assertThat;

import coupledml.engine.data.Layout;
import coupledml.engine.data.Roles;
import coupledml.io.table.FrameTable;
import coupledml.io.table.ReadOptions;
import coupledml.io.table.Table;
import coupledml.model.encoding.Block;
import coupledml.spark.ColumnEncoder;
import coupledml.testing.SharedSpark;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

class StageTableTest {
  private static final Dataset<Row> RAW =
      SharedSpark.get()
          .range(2400)
          .selectExpr(
              "id / 7 AS y",
              "id % 11 AS age",
              "IF(id % 2 = 0, 'a', 'b') AS ward",
              "IF(id % 5 = 0, NULL, concat('c', id % 1300)) AS code",
              "array(id, -id) AS scan",
              "IF(id % 3 = 0, NULL, id % 13) AS lab",
              "IF(id % 4 = 0, 'u', 'v') AS site");

  @Test
  void theLayoutNamesTheColumnAndKindOfEachRunOfSlots() {
    Dataset<Row> encoded =
        new ColumnEncoder().setInputCols("ward", "age", "code").fit(RAW).transform(RAW);
    List<String> w = List.of("site", "scan", "lab");
    Layout staged = new StageTable(encoded, new Roles("features", w, "y", "", ""), false).layout();
    assertThat(staged.featureBlocks())
        .usingRecursiveFieldByFieldElementComparatorIgnoringFields("fill")
        .containsExactly(
            new Block("age", Block.Kind.NUMBERS, 0, 1),
            new Block("code", Block.Kind.HASHED, 1, 8193),
            new Block("code", Block.Kind.NUMBERS, 8193, 8194),
            new Block("ward", Block.Kind.ONE_HOT, 8194, 8196));
    assertThat(staged.privilegedBlocks())
        .usingRecursiveFieldByFieldElementComparatorIgnoringFields("fill")
        .containsExactly(
            new Block("lab", Block.Kind.NUMBERS, 0, 2),
            new Block("scan", Block.Kind.VECTOR, 2, 4),
            new Block("site", Block.Kind.ONE_HOT, 4, 6));

    Table table = FrameTable.open(SharedSpark.get(), RAW, "the data", ReadOptions.DETECT);
    ColumnRoles roles =
        ColumnRoles.of(
            table,
            new ColumnRoles.Request(
                "y", w, List.of(), List.of(), List.of(), List.of(), List.of(), List.of(), null,
                null));
    assertThat(
            new TrainingTable(table, null, roles, new LabelOptions(null, null, null, false), null)
                .layout())
        .usingRecursiveComparison()
        .ignoringFields("privilegedColumns")
        .isEqualTo(staged);
  }

  @Test
  void aUnixTimeInWIsADateAlthoughItsTypeIsAPlainNumber() {
    Dataset<Row> rows =
        new ColumnEncoder()
            .setInputCols("age")
            .fit(RAW)
            .transform(RAW)
            .selectExpr("*", "1.6e9 + 1e5 * age AS closed_at");
    Roles roles = new Roles("features", List.of("closed_at"), "y", "", "");
    assertThat(new StageTable(rows, roles, true).layout().privilegedBlocks().get(0).kind())
        .isEqualTo(Block.Kind.TIME);
  }
}
