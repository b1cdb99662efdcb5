package coupledml.cli;

import coupledml.io.output.StagedOutput;
import coupledml.job.OptionChecks;
import coupledml.model.onnx.OnnxModel;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Writes a saved model as ONNX. */
@Command(name = "export", description = "Write a model, column encoding included, as ONNX.")
final class ExportCommand extends SparkCommand {
  @Mixin ModelFlag model = new ModelFlag();

  @Option(
      names = "--onnx",
      required = true,
      paramLabel = "FILE",
      order = 1,
      description = "The file to write.")
  String onnx = "";

  @Mixin IntervalFlag interval = new IntervalFlag();

  @Override
  void check() {
    interval.check();
    model.check();
    OptionChecks.requireText("--onnx", onnx);
  }

  @Override
  void run(Session session) throws IOException {
    try (StagedOutput output =
        new StagedOutput(session.spark(), "--onnx", onnx, overwrite, StagedOutput.Kind.FILE)) {
      output.scratch().write(output.name(), OnnxModel.of(model.load(session), interval.level));
      output.commit();
      session.print("Wrote " + onnx + ".\n");
    }
  }
}
