package coupledml.columns;

import static org.assertj.core.api.Assertions.assertThat;

import coupledml.Finding;
import coupledml.FrontEnd;
import coupledml.Warnings;
import coupledml.io.table.FrameTable;
import coupledml.io.table.ReadOptions;
import coupledml.io.table.Table;
import coupledml.model.Scorer;
import coupledml.model.format.LocalFolder;
import coupledml.model.format.SavedModel;
import coupledml.spark.ColumnEncoderModel;
import coupledml.testing.Cli;
import coupledml.testing.SharedSpark;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TimeZone;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.Logger;
import org.apache.logging.log4j.core.appender.WriterAppender;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Where a zone has silently turned a clock time into another time in UTC, the user is told. */
class TimeZoneTest {
  private static final String ZONE = "America/Los_Angeles";
  @TempDir static Path folder;
  private static Path model;

  @BeforeAll
  static void train() throws IOException {
    Stream<String> rows =
        IntStream.range(10, 24)
            .mapToObj(hour -> "2024-01-31 " + hour + ":00," + hour % 3 + "," + hour);
    Path data =
        Files.write(folder.resolve("data.csv"), Stream.concat(Stream.of("at,w,y"), rows).toList());
    model = folder.resolve("model");
    Cli.ok(
        "train --label y --privileged w --method labeled-only --folds 0 --alpha-f 0.01 --data",
        data,
        "--out",
        model);
  }

  private static Dataset<Row> frame(String zone, String type) {
    SparkSession session = SharedSpark.get().newSession();
    session.conf().set("spark.sql.session.timeZone", zone);
    return session.sql("SELECT " + type + "'2024-01-31 10:00:00' AS at");
  }

  /** What training, predict and the saved pipeline say of a frame, one after another. */
  private static List<String> warnings(Dataset<Row> frame) {
    Table table = FrameTable.open(SharedSpark.get(), frame, "the data", ReadOptions.DETECT);
    List<Finding> findings = new ArrayList<>();
    ViewEncoder.features(table, Set.of(), Set.of(), Set.of(), Set.of(), false, findings);
    findings.addAll(
        new ScoringTable(table, SavedModel.read(new LocalFolder(model)).model()).warnings());
    List<String> warnings = new ArrayList<>(new Warnings(FrontEnd.COMMAND_LINE, findings));

    StringWriter log = new StringWriter();
    WriterAppender appender = WriterAppender.newBuilder().setName("zones").setTarget(log).build();
    Logger logger = (Logger) LogManager.getLogger(ColumnEncoderModel.class);
    Level level = logger.getLevel();
    appender.start();
    logger.addAppender(appender);
    logger.setLevel(Level.WARN);
    try {
      PipelineModel.load(model.resolve("model").toString()).transform(frame);
    } finally {
      logger.removeAppender(appender);
      logger.setLevel(level);
    }
    warnings.addAll(log.toString().lines().toList());
    return warnings;
  }

  @Test
  void aTimestampColumnIsWarnedOfOnlyInASessionOutsideUtc() {
    assertThat(warnings(frame(ZONE, "timestamp")))
        .hasSize(3)
        .allSatisfy(warning -> assertThat(warning).contains("'at'", ZONE, "TIMESTAMP_NTZ"));
    assertThat(warnings(frame(ZONE, "timestamp_ntz"))).isEmpty();
    assertThat(warnings(frame("Etc/UTC", "timestamp"))).isEmpty();
  }

  @Test
  void theScorerWarnsOfAJdbcTimestampOnlyOnAMachineOutsideUtc() {
    Scorer scorer = Scorer.load(model);
    LocalDateTime clock = LocalDateTime.of(2024, 1, 31, 10, 0);
    TimeZone machine = TimeZone.getDefault();
    try {
      TimeZone.setDefault(TimeZone.getTimeZone("UTC"));
      assertThat(scorer.warnings(Map.of("at", Timestamp.valueOf(clock)))).isEmpty();
      TimeZone.setDefault(TimeZone.getTimeZone(ZONE));
      assertThat(scorer.warnings(Map.of("at", Timestamp.valueOf(clock))))
          .singleElement()
          .asString()
          .contains("'at'", ZONE, "LocalDateTime");
      for (Object certain :
          List.of(
              clock, Instant.parse("2024-01-31T10:00:00Z"), java.sql.Date.valueOf("2024-01-31"))) {
        assertThat(scorer.warnings(Map.of("at", certain))).isEmpty();
      }
    } finally {
      TimeZone.setDefault(machine);
    }
  }
}
