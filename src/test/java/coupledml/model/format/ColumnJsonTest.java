package coupledml.model.format;

import static org.assertj.core.api.Assertions.assertThat;

import coupledml.model.encoding.ColumnEncoding;
import coupledml.model.encoding.DateColumn;
import coupledml.model.encoding.DateReading;
import coupledml.model.encoding.Encoding;
import coupledml.model.encoding.HashedColumn;
import coupledml.model.encoding.LevelKind;
import coupledml.model.encoding.MissingValues;
import coupledml.model.encoding.NumberColumn;
import coupledml.model.encoding.Spelling;
import coupledml.model.encoding.StructColumn;
import coupledml.model.encoding.TagsColumn;
import coupledml.model.encoding.TimeOfDayColumn;
import coupledml.model.encoding.TimestampColumn;
import coupledml.model.encoding.UnitColumn;
import coupledml.model.encoding.VectorColumn;
import coupledml.testing.Golden;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ColumnJsonTest {
  @Test
  void aStoredEncodingIsWrittenBackByteForByte(@TempDir Path folder) throws IOException {
    List<Path> stored;
    try (Stream<Path> files = Files.walk(Path.of("src/test/resources"))) {
      stored =
          files
              .filter(file -> file.endsWith(StageFiles.ENCODING))
              .filter(file -> Golden.read(file).contains("\"range\""))
              .toList();
    }
    assertThat(stored).isNotEmpty();
    for (Path file : stored) {
      StageFiles.writeEncoding(
          new LocalFolder(folder), StageFiles.readEncoding(new LocalFolder(file.getParent())));
      assertThat(withoutGenerator(folder.resolve(StageFiles.ENCODING)))
          .isEqualTo(withoutGenerator(file));
    }
  }

  private static String withoutGenerator(Path file) {
    return Golden.read(file).replaceFirst("\"generator\".*", "");
  }

  @Test
  void hashedCodesAndVectorsKeepTheirKeys() {
    String keys =
        "'spelling':{'decimalComma':false,'dayFirst':false,'known':false},'fills':%s,'levels':[],"
            + "'flagged':[0],'buckets':%d,'spellings':[],'range':null}";
    Map.<String, ColumnEncoding>of(
            "{'name':'c','kind':'CODE'," + keys.formatted("[]", 8),
                new HashedColumn("c", LevelKind.CODE, new int[1], 8, false),
            "{'name':'v','kind':'VECTOR'," + keys.formatted("[1.0,2.0]", 0),
                new VectorColumn("v", new double[] {1, 2}, new int[1]))
        .forEach(
            (text, column) -> {
              String json = text.replace('\'', '"');
              assertThat(Json.GSON.toJson(column, ColumnEncoding.class)).isEqualTo(json);
              assertThat(Json.GSON.fromJson(json, ColumnEncoding.class))
                  .hasSameClassAs(column)
                  .usingRecursiveComparison()
                  .isEqualTo(column);
            });
  }

  /** A released reader would take such a date in UTC, or in another century. */
  @Test
  void anUnusualReadingOfTimesNeedsVersionFour() {
    double[] fills = {1};
    DateReading births = new DateReading(DateReading.Clock.UTC, 1920);
    for (ColumnEncoding column :
        List.of(
            new DateColumn("c", Spelling.PLAIN, fills, new int[0], null, births),
            new TimestampColumn(
                "c", Spelling.PLAIN, fills, new int[0], null, List.of(), DateReading.LOCAL),
            new TimeOfDayColumn("c", fills, new int[0], null))) {
      assertThat(ColumnJson.version(new Encoding(List.of(column), MissingValues.USUAL)))
          .isEqualTo(4);
      assertThat(
              Json.GSON.fromJson(
                  Json.GSON.toJson(column, ColumnEncoding.class), ColumnEncoding.class))
          .usingRecursiveComparison()
          .isEqualTo(column);
    }
  }

  @Test
  void onlyTheFurtherReadingsNeedVersionThree() {
    double[] fills = {1};
    NumberColumn plain = new NumberColumn("n", 1);
    assertThat(ColumnJson.version(new Encoding(List.of(plain), MissingValues.USUAL))).isOne();
    for (ColumnEncoding column :
        List.of(
            new NumberColumn("c", Spelling.PLAIN, fills, new int[1], null),
            new UnitColumn("c", Spelling.PLAIN, fills, new int[0], null, "kg"),
            new TimestampColumn(
                "c", Spelling.PLAIN, fills, new int[0], null, List.of(TimestampColumn.Cycle.HOUR)),
            new TagsColumn("c", ";", List.of("a"), new int[0]),
            new StructColumn("c", List.of("a"), fills, new int[0]))) {
      assertThat(ColumnJson.version(new Encoding(List.of(plain, column), MissingValues.USUAL)))
          .isEqualTo(3);
      assertThat(
              Json.GSON.fromJson(
                  Json.GSON.toJson(column, ColumnEncoding.class), ColumnEncoding.class))
          .usingRecursiveComparison()
          .isEqualTo(column);
    }
  }
}
