package coupledml.cli;

import static org.assertj.core.api.Assertions.assertThat;

import coupledml.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoCommandTest {
  @Test
  void theDemoKeepsATableThatWasEdited(@TempDir Path folder) throws IOException {
    String edited = DemoTable.csv() + "my row";
    Path table = Files.writeString(folder.resolve("clinic.csv"), edited);
    Cli.run("demo --overwrite --out", folder).assertRefused("unchanged");
    assertThat(table).hasContent(edited);
  }
}
