package coupledml.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coupledml.BadInputException;
import coupledml.cli.Main;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class TrainOptionsTest {
  private static TrainOptions options(String more) {
    return TrainOptions.fromJson("{'label': 'y', 'privileged': ['w1', 'w2'], " + more + "}");
  }

  @Test
  void everyFlagOfTrainReachesAnOption() {
    assertThat(new CommandLine(Main.class).getSubcommands().get("train").getCommandSpec().options())
        .map(option -> option.longestName().substring(2))
        .filteredOn(name -> !name.matches("job|help|version"))
        .containsExactlyInAnyOrderElementsOf(TrainOptions.KEYS);
  }

  @Test
  void valuesTakeTheirOptionsTypes() {
    TrainOptions options =
        options("'lambda': ['1,2', '3'], 'keep-labels': ['30'], 'seed': '9007199254740993'");
    assertThat(options.privileged()).containsExactly("w1", "w2");
    assertThat(options.stage().lambda()).containsExactly(1.0, 2.0, 3.0);
    assertThat(options.keepLabels()).isEqualTo(30);
    assertThat(options.stage().seed()).isEqualTo(9007199254740993L);
    assertThat(options.stage().learner()).isEqualTo("auto");
    assertThat(options.out()).isNull();
  }

  @Test
  void keywordsWinOverAJobFileAndSetMergesByName(@TempDir Path folder) throws IOException {
    Path job =
        Files.writeString(
            folder.resolve("job.conf"),
            """
            data = other.csv, label = z, learner = linear, nu = 2, overwrite = true, group = null
            set { maxIter = 4, tol = 0.5, lambdas = [1, 2] }
            """);
    TrainOptions options = options("'job': '" + job + "', 'lambda': '7', 'set': ['maxIter=9']");
    assertThat(options.label()).isEqualTo("y");
    assertThat(options.overwrite()).isTrue();
    assertThat(options.group()).isNull();
    assertThat(options.stage().learner()).isEqualTo("linear");
    assertThat(options.stage().nu()).isNull();
    assertThat(options.stage().set())
        .isEqualTo(Map.of("maxIter", "9", "tol", "0.5", "lambdas", "1,2"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "'grup': 'a' | Did you mean 'group'?",
        "'folds': '2.5' | folds= must be a whole number",
        "'nu': 'much' | nu= must be a number",
        "'group': ['a', 'b'] | group= takes one value",
        "'set': 'numTrees' | set= must be NAME=VALUE",
        "'out': ' ' | out= is empty"
      })
  void aWrongOptionIsNamed(String option, String message) {
    assertThatThrownBy(() -> PythonCalls.worded(() -> options(option)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }
}
