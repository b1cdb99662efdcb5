package coupledml.columns;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import coupledml.testing.Cli;
import coupledml.testing.SharedSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a Parquet file knows of its columns reaches the model and the output. */
class TypedColumnsTest {
  @TempDir static Path folder;

  @BeforeAll
  static void train() {
    Metadata marked = new MetadataBuilder().putBoolean("coupledml.categorical", true).build();
    SharedSpark.get()
        .range(0, 30, 1, 1)
        .selectExpr(
            "id % 3 as ward",
            "id % 7 as w",
            "id % 5 as y",
            "timestamp'2024-03-01 10:30:00.123456Z' as zoned",
            "timestamp_ntz'2024-03-01 10:30:00.654321' as local",
            "IF(id = 3, NULL, id / 8.00BD) as share",
            "array(named_struct('n', id, 'text', 'é' || id)) as parts")
        .withMetadata("ward", marked)
        .withMetadata("y", marked)
        .write()
        .parquet(folder.resolve("data").toString());
    Cli.ok(
        "train --label y --privileged w --features ward --method labeled-only --folds 0",
        "--alpha-f 0.01 --data",
        folder.resolve("data"),
        "--out",
        folder.resolve("model"));
  }

  @Test
  void numbersMarkedAsCategoriesAreCategoriesExceptInTheLabel() {
    assertThat(requireNonNull(Cli.report(folder.resolve("model")).job()).columns())
        .extracting(column -> column.name() + ": " + column.readAs())
        .contains("ward: 3 categories", "w: number", "y: number");
  }

  @Test
  void jsonKeepsMicroseconds() throws IOException {
    Path scored = folder.resolve("scored.jsonl");
    Cli.ok(
        "predict --model",
        folder.resolve("model"),
        "--data",
        folder.resolve("data"),
        "--out",
        scored);
    JsonObject row = new Gson().fromJson(Files.readAllLines(scored).get(0), JsonObject.class);
    assertThat(OffsetDateTime.parse(row.get("zoned").getAsString()).toInstant())
        .isEqualTo("2024-03-01T10:30:00.123456Z");
    assertThat(row.get("local").getAsString()).isEqualTo("2024-03-01T10:30:00.654321");
  }

  @Test
  void columnsThatTheModelDoesNotReadPassThroughUnchanged() {
    Path scored = folder.resolve("scored.parquet");
    Cli.ok(
        "predict --model",
        folder.resolve("model"),
        "--data",
        folder.resolve("data"),
        "--out",
        scored);
    assertThat(
            SharedSpark.get().read().parquet(scored.toString()).drop("prediction").collectAsList())
        .isEqualTo(
            SharedSpark.get().read().parquet(folder.resolve("data").toString()).collectAsList());
  }

  @Test
  void jsonKeepsItsTypesAndItsFoldersInATypedOutput() throws IOException {
    Path part = Files.createDirectories(folder.resolve("json/site=north")).resolve("part");
    Files.writeString(part, "{\"ward\": 1, \"tags\": [\"a\"]}\n{\"ward\": 2}\n");
    Path scored = folder.resolve("typed.jsonl");
    Cli.ok(
        "predict --model",
        folder.resolve("model"),
        "--data",
        folder.resolve("json"),
        "--out",
        scored);
    assertThat(Files.readAllLines(scored))
        .map(line -> line.substring(0, line.indexOf(",\"prediction\":")))
        .containsExactly(
            "{\"ward\":1,\"tags\":[\"a\"],\"site\":\"north\"",
            "{\"ward\":2,\"tags\":null,\"site\":\"north\"");
  }
}
