package coupledml.model.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import coupledml.model.Scorer;
import coupledml.model.Summary;
import coupledml.model.format.FittedStage;
import coupledml.model.format.LocalFolder;
import coupledml.model.format.StageFiles;
import coupledml.model.predictor.Deployment;
import coupledml.model.predictor.LinearPredictor;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SectionTest {
  record Share(String name, double value, Long rows) {}

  private static final Section<List<Share>> SHARES = Section.list("shares", Share.class);
  private static final List<Share> VALUE =
      List.of(new Share("a", 1, 7L), new Share("b", 0.5, null));
  private static final Summary SUMMARY =
      new SummaryBuilder("linear", "coupled", "mse", new Summary.Rows(1, 2, 0))
          .add(SHARES, VALUE)
          .add(Section.THRESHOLD, 0.25)
          .build();

  @Test
  void aNewSectionIsAKeyOfTheReport() {
    JsonObject report = JsonParser.parseString(SUMMARY.toJson()).getAsJsonObject();
    assertThat(report.get("shares").toString())
        .isEqualTo(
            "[{\"name\":\"a\",\"value\":1.0,\"rows\":7},{\"name\":\"b\",\"value\":0.5,\"rows\":null}]");
    assertThat(report.getAsJsonObject("details").get("threshold").getAsDouble()).isEqualTo(0.25);
    assertThat(report.has("sections")).isFalse();
  }

  @Test
  void itSurvivesCopyingAndSaving(@TempDir Path folder) throws IOException {
    Summary copy = SUMMARY.withJob(null, "y", List.of("x"), List.of("w"), List.of(), List.of());
    Deployment model =
        new Deployment(
            new LinearPredictor(0, new double[1]), List.of("x"), new double[1], List.of());
    StageFiles.writeModel(new LocalFolder(folder), new FittedStage(model, copy));

    Summary loaded = StageFiles.readModel(new LocalFolder(folder)).summary();

    assertThat(SHARES.in(loaded)).contains(VALUE);
    assertThat(LatestLabels.SECTION.in(loaded)).isEmpty();
    assertThat(loaded).isEqualTo(copy);
  }

  /** A component that the builder forgot would be lost from every copy. */
  @Test
  void aCopyOfAStoredSummaryIsEqualToIt() throws IOException {
    Summary stored = Scorer.load(Path.of("src/test/resources/models/v3/auto")).summary();
    assertThat(stored.teacherGain()).isNotNull();
    assertThat(SummaryBuilder.from(stored).build()).isEqualTo(stored);
  }
}
