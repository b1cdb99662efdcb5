package coupledml.cli;

import coupledml.io.table.Table;
import coupledml.io.table.TableReader;
import coupledml.model.encoding.ColumnEncoding;
import coupledml.model.format.TableModel;
import picocli.CommandLine.Mixin;

/** A command that applies a saved model to a table. */
abstract class ModelCommand extends SparkCommand {
  @Mixin FileFlags file = new FileFlags();

  @Mixin ModelFlag model = new ModelFlag();

  @Override
  void check() {
    model.check();
    file.options();
  }

  /** What was missing in training is missing here too. */
  final Table open(Session session, TableModel loaded, TableReader.Purpose purpose) {
    session.progress().step("Reading " + file.data);
    return TableReader.open(
        session.spark(),
        file.data,
        file.options().alsoMissing(loaded.encoding().features().missing()),
        purpose,
        loaded.encoding().features().columns().stream().map(ColumnEncoding::name).toList());
  }
}
