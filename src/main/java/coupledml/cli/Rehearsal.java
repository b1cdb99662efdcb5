package coupledml.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.fs.FileUtil;

/**
 * Runs the usual commands once, so that {@code jobs/build} can archive the classes that they load.
 */
final class Rehearsal {
  private Rehearsal() {}

  public static void main(String[] args) throws IOException {
    Path folder = Files.createTempDirectory("coupledml-rehearsal");
    PrintWriter silent = new PrintWriter(Writer.nullWriter());
    try {
      for (String command :
          List.of(
              "demo --out @/demo",
              "predict --model @/demo/trained --data @/demo/clinic.csv --out @/scored.csv",
              "evaluate --model @/demo/trained --data @/demo/clinic.csv",
              "predict --model @/demo/trained --data @/demo/clinic.csv --out @/scored.parquet",
              "train --data @/scored.parquet --label severity --privileged biopsy --features"
                  + " age,ward --out @/linear",
              "export --model @/demo/trained --onnx @/model.onnx")) {
        Main.run(
            Arrays.stream(command.split(" "))
                .map(word -> word.replace("@", folder.toString()))
                .toArray(String[]::new),
            silent,
            silent);
      }
    } finally {
      FileUtil.fullyDelete(folder.toFile());
    }
  }
}
