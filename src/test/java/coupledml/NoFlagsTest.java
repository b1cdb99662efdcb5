package coupledml;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Only the command line's own code may spell a flag. Other code names an {@link Option}. */
class NoFlagsTest {
  private static final Path SOURCE = Path.of("src/main/java/coupledml");
  private static final List<String> COMMAND_LINE_ONLY = List.of("cli", "experiment");

  private static final Pattern STRING = Pattern.compile("\"(?:\\\\.|[^\"\\\\])*+\"");

  /** Any flag but those of spark-submit and the variables of a style sheet. */
  private static final Pattern FLAG = Pattern.compile("--(?!packages |conf |\\w+:)[a-z]");

  @Test
  void noStringBelowTheFrontEndsHasAFlag() throws IOException {
    List<String> offenders = new ArrayList<>();
    try (Stream<Path> files = Files.walk(SOURCE)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        if (!COMMAND_LINE_ONLY.contains(SOURCE.relativize(file).getName(0).toString())) {
          withIndicators(Files.readString(file)).forEach(text -> offenders.add(file + ": " + text));
        }
      }
    }
    assertThat(offenders).isEmpty();
  }

  @Test
  void theSearchFindsEveryOptionsFlag() {
    String source =
        Arrays.stream(Option.values())
            .map(option -> "fail(\"Give " + option.flag() + ".\");")
            .collect(Collectors.joining("\n"));
    assertThat(withIndicators(source)).hasSameSizeAs(Option.values());
  }

  private static List<String> withIndicators(String source) {
    return source
        .lines()
        .flatMap(line -> STRING.matcher(line).results())
        .map(string -> string.group())
        .filter(FLAG.asPredicate())
        .toList();
  }
}
