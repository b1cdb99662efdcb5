package coupledml.columns;

import static org.assertj.core.api.Assertions.assertThat;

import coupledml.io.table.ReadOptions;
import coupledml.io.table.Table;
import coupledml.io.table.TableReader;
import coupledml.model.encoding.MissingValues;
import coupledml.testing.SharedSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The levels that the profile counts, beside those that a pass of their own gathers. */
class LevelsTest {
  @TempDir Path folder;

  private static int jobs() {
    return SharedSpark.get().sparkContext().dagScheduler().numTotalJobs();
  }

  private static Levels levels(TableProfile profile, boolean labeledOnly) {
    Levels.Source source = new Levels.Source("value", false, labeledOnly);
    CellSummaries summaries = new CellSummaries();
    summaries.add(profile, List.of(source), "y", MissingValues.USUAL);
    return summaries.get(source);
  }

  private static List<Object> facts(Levels levels) {
    return List.of(
        levels.rows(),
        levels.distinct(),
        levels.otherSpellings(List.copyOf(levels.keys())),
        levels.keys().stream()
            .map(key -> key + levels.rows(key) + levels.commonestSpelling(key))
            .toList());
  }

  @ParameterizedTest
  @CsvSource({"word_, 3, 0", "word_, 500, 0", "word_, 501, 1", "'', 100, 0", "'', 101, 1"})
  void fewValuesNeedNoPassAndGiveTheSameLevels(String prefix, int values, int passes)
      throws IOException {
    // Each word has two spellings, and the second part holds values that the first lacks.
    for (int part = 0; part < 2; part++) {
      StringBuilder text = new StringBuilder("value,y\nNA,1\n");
      for (int i = 0; i < (part == 0 ? values / 2 : values); i++) {
        text.append((prefix + i + ",1\n").repeat(1 + i % 3))
            .append((" " + prefix.toUpperCase(Locale.ROOT) + i + ",1\n").repeat(2));
      }
      Files.writeString(folder.resolve("part-" + part), text);
    }
    Table table = TableReader.open(SharedSpark.get(), folder.toString(), ReadOptions.DETECT);
    TableProfile profile = new TableProfile(table, List.of("value", "y"), 0, "The test", null);
    int before = jobs();
    Levels counted = levels(profile, false);
    assertThat(jobs() - before).isEqualTo(passes);

    // Every row has a label, but only a pass can know that.
    Levels gathered = levels(profile, true);
    assertThat(counted.keys()).hasSize(values);
    assertThat(facts(counted)).isEqualTo(facts(gathered));
  }
}
