package coupledml.cli;

import coupledml.io.table.SmallTextFile;
import coupledml.job.FileOptions;
import coupledml.job.OptionChecks;
import org.apache.hadoop.conf.Configuration;
import picocli.CommandLine.Mixin;

/** A command that applies a saved model to a table. */
abstract class ModelCommand extends SparkCommand {
  @Mixin FileFlags file = new FileFlags();

  @Mixin ModelFlag model = new ModelFlag();
  @Mixin IntervalFlag interval = new IntervalFlag();

  @Override
  void check() {
    model.check();
    interval.check();
    OptionChecks.requireText("--data", file.data);
    options(FileOptions.class).readOptions();
  }

  /** Whether the table is a small text file, and it, the model and these paths are all local. */
  final boolean isSmallAndLocal(String... otherPaths) {
    return Session.areLocal(otherPaths)
        && Session.areLocal(file.data, model.folder)
        && SmallTextFile.isAt(
            file.data, options(FileOptions.class).readOptions(), new Configuration());
  }
}
