package coupledml.cli;

import coupledml.model.format.SavedModel;
import coupledml.model.format.TableModel;
import coupledml.table.Table;
import coupledml.table.TableReader;
import coupledml.views.HadoopFolder;
import java.io.IOException;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A command that applies a saved model to a table. */
abstract class ModelCommand extends SparkCommand {
  @Mixin FileFlags file = new FileFlags();

  @Option(
      names = "--model",
      required = true,
      paramLabel = "DIR",
      order = 0,
      description = "The folder that train wrote.")
  String model = "";

  @Override
  void check() {
    requireText("--model", model);
    file.options();
  }

  final TableModel load(Session session) throws IOException {
    return SavedModel.read(HadoopFolder.of(session.spark(), model)).model();
  }

  /** What was missing in training is missing here too. */
  final Table open(Session session, TableModel loaded, TableReader.Purpose purpose) {
    session.progress().step("Reading " + file.data);
    return TableReader.open(
        session.spark(),
        file.data,
        file.options().alsoMissing(loaded.encoding().features().missing()),
        purpose);
  }
}
