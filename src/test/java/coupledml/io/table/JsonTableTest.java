package coupledml.io.table;

import static coupledml.io.table.TableReaderTest.cells;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import coupledml.BadInputException;
import coupledml.io.table.TableReader.Purpose;
import coupledml.testing.SharedSpark;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JsonTableTest {
  private static final String LINES =
      "{\"name\": \"Zoë }\\\"\", \"n\": 1.50}\n{\"n\": 2e0, \"name\": null}\n";

  @TempDir Path folder;

  private Table open(byte[] content, Purpose purpose) throws IOException {
    String file = Files.write(folder.resolve("rows"), content).toString();
    return TableReader.open(SharedSpark.get(), file, ReadOptions.DETECT, purpose);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "x-UTF-16LE-BOM", "UTF-16BE", "X-UTF-32LE-BOM", "windows-1252"})
  void everyEncodingGivesTheSameCells(String charset) throws IOException {
    Table table = open(LINES.getBytes(Charset.forName(charset)), Purpose.SUMMARISE);
    assertThat(table.columns()).containsExactly("name", "n");
    assertThat(cells(table)).containsExactly(List.of("Zoë }\"", "1.5"), List.of("null", "2.0"));
    assertThat(table.warnings().toString().contains("--encoding"))
        .isEqualTo(charset.startsWith("win"));
  }

  @Test
  void anIndentedArrayKeepsItsSpelling() throws IOException {
    String array = "[\n" + LINES.replace("\n{", ",\n{").replace(", ", ",\n  ") + "]";
    assertThat(cells(open(array.getBytes(UTF_8), Purpose.COPY_AS_TEXT)))
        .containsExactly(List.of("Zoë }\"", "1.50"), List.of("null", "2e0"));
  }

  @Test
  void faultsNameTheirLine() {
    Map.of(
            "# exported\n" + LINES,
            "Line 1 .* '# exported' where a JSON object",
            "```json\n" + LINES + "```\n",
            "Line 1 .* '```json'",
            LINES + "done\n",
            "Line 3 .* 'done'",
            LINES + "{\"n\": 3\n" + LINES,
            "Line 3 .* not complete",
            LINES + "{\"n\": None}\n",
            "Line 3 .* not valid JSON.*None",
            LINES + "{\"n\": 1, \"n\": 2}\n",
            "Line 3 .* Duplicate",
            "[{\"n\": 1},\n",
            "Line 1 .* never closed",
            "{\"n\": {\"0\": 1, \"1\": 2}}",
            "orient='records'",
            "{\"n\": \"" + "x".repeat(TextInput.MAX_ROW),
            "Line 1 .* longer than the limit")
        .forEach(
            (text, message) ->
                assertThatThrownBy(() -> open(text.getBytes(UTF_8), Purpose.SUMMARISE))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageFindingMatch(message));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"a,b\n\"x\n{\"\"k\"\": 1}\n\",2\n", "a\tb\n{\"k\": 1}\t{}\n", "a;b\n{\"k\": 1};2"})
  void delimitedTextMayHoldJson(String text) {
    assertThat(JsonTable.matches(text, ReadOptions.DETECT)).isFalse();
  }
}
