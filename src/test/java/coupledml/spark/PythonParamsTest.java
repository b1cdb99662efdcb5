package coupledml.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class PythonParamsTest {
  private static final Path GENERATED = Path.of("src/main/python/coupledml/spark/_params.py");

  @Test
  void pythonHasTheParamsAndDefaultsOfTheJavaStages() throws IOException {
    String source = PythonParams.source();
    if (System.getenv("COUPLEDML_WRITE_PARAMS") != null) {
      Files.writeString(GENERATED, source);
    }
    assertThat(GENERATED).as("Python's params are stale. Run jobs/params.").hasContent(source);
  }
}
