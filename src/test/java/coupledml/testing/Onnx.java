package coupledml.testing;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Row;

/** Runs an ONNX model in onnxruntime. */
public final class Onnx {
  private Onnx() {}

  /** The last entry of each row of the named output. An input is a double[][] or a String[][]. */
  public static double[] run(byte[] model, Map<String, Object> inputs, String output)
      throws OrtException {
    OrtEnvironment runtime = OrtEnvironment.getEnvironment();
    Map<String, OnnxTensor> tensors = new HashMap<>();
    for (Map.Entry<String, Object> input : inputs.entrySet()) {
      tensors.put(input.getKey(), OnnxTensor.createTensor(runtime, input.getValue()));
    }
    try (OrtSession session = runtime.createSession(model);
        OrtSession.Result result = session.run(tensors)) {
      return Arrays.stream((double[][]) result.get(output).orElseThrow().getValue())
          .mapToDouble(row -> row[row.length - 1])
          .toArray();
    } finally {
      tensors.values().forEach(OnnxTensor::close);
    }
  }

  /** The named columns of some rows as inputs: text stays text, and the rest must be doubles. */
  public static Map<String, Object> inputs(List<Row> rows, String... columns) {
    Map<String, Object> inputs = new HashMap<>();
    for (String name : columns) {
      inputs.put(
          name,
          rows.get(0).getAs(name) instanceof String
              ? rows.stream().map(row -> new String[] {row.getAs(name)}).toArray(String[][]::new)
              : rows.stream()
                  .map(row -> new double[] {row.<Double>getAs(name)})
                  .toArray(double[][]::new));
    }
    return inputs;
  }
}
