package coupledml.cli;

import coupledml.cluster.HadoopFolder;
import coupledml.job.OptionChecks;
import coupledml.model.format.SavedModel;
import coupledml.model.format.TableModel;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import picocli.CommandLine.Option;

/** The option of every command that takes a saved model. */
final class ModelFlag {
  @Option(
      names = "--model",
      required = true,
      paramLabel = "DIR",
      order = 0,
      description = "The folder that train wrote.")
  String folder = "";

  void check() {
    OptionChecks.requireText("--model", folder);
  }

  TableModel load(Configuration hadoop) throws IOException {
    return SavedModel.read(HadoopFolder.of(hadoop, folder)).model();
  }
}
