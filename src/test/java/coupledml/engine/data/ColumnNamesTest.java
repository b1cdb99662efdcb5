package coupledml.engine.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ColumnNamesTest {
  private static final List<String> CHOICES =
      List.of("y", "by", "job", "label", "weight", "no_header", "biopsy_result", "numFolds");

  @ParameterizedTest
  @CsvSource({
    "yy, y",
    "lable, label",
    "wieght, weight",
    "num_folds, numFolds",
    "biopsy, biopsy_result",
    "label_column, label"
  })
  void aCloseNameIsSuggested(String typed, String meant) {
    assertThat(ColumnNames.suggestion(CHOICES, typed)).isEqualTo(" Did you mean '" + meant + "'?");
  }

  @ParameterizedTest
  @ValueSource(strings = {"random_state", "cv", "n_jobs", "x", "year", ""})
  void aDistantNameIsNot(String typed) {
    assertThat(ColumnNames.suggestion(CHOICES, typed)).isEmpty();
  }
}
