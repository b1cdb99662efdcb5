package coupledml.columns;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import coupledml.model.Summary;
import coupledml.model.encoding.CategoryColumn;
import coupledml.model.encoding.LabelEncoding;
import coupledml.model.encoding.LevelKind;
import coupledml.model.encoding.Spelling;
import coupledml.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NonBreakingSpaceTest {
  private static final List<String> CITIES =
      List.of("New York", "New\u00A0York", "new\u202Fyork", "Oslo");

  @Test
  void itMakesNoCategoryOrClassOfItsOwn(@TempDir Path folder) throws IOException {
    List<String> lines = new ArrayList<>(List.of("from,w,to"));
    for (int i = 0; i < 48; i++) {
      lines.add(CITIES.get(i % 4) + "," + i % 7 + "," + CITIES.get(i / 4 % 4));
    }
    Path model = folder.resolve("model");
    Cli.ok(
        "train --label to --privileged w --method labeled-only --folds 0 --alpha-f 0.01",
        "--positive Oslo --data",
        Files.write(folder.resolve("data.csv"), lines),
        "--out",
        model);
    assertThat(requireNonNull(Cli.report(model).job()).columns())
        .extracting(Summary.ColumnReading::readAs)
        .containsExactly("2 categories", "number", "2 classes");
  }

  @Test
  void aStoredLevelOrClassThatHasOneStillMatchesFirst() {
    List<String> both = List.of("new york", "new\u00A0york");
    CategoryColumn column =
        new CategoryColumn("city", LevelKind.CATEGORY, both, new int[0], List.of());
    assertThat(CITIES.stream().map(column::levelOf)).containsExactly(0, 1, 0, -1);
    assertThat(CITIES.stream().map(new LabelEncoding("city", Spelling.PLAIN, both)::positionOf))
        .containsExactly(0, 1, 0, -1);
  }
}
