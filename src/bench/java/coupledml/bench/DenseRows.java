package coupledml.bench;

import coupledml.math.Hashes;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.attribute.NumericAttribute;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * Generated dense rows that serve both sides of a comparison. Ours reads {@code features}, {@code
 * privileged} and {@code label}, which few rows have; the peer reads {@code all} and {@code truth}.
 */
final class DenseRows {
  private static final int PARTITIONS = 8;

  private DenseRows() {}

  /** The rows, cached and counted. With {@code classes}, the label is 0 or 1. */
  static Dataset<Row> cached(
      SparkSession spark, int rows, int xSize, int wSize, int labeled, boolean classes) {
    StructType schema =
        new StructType()
            .add(vectorField("features", "x", xSize))
            .add(vectorField("privileged", "w", wSize))
            .add(vectorField("all", "x", xSize + wSize))
            .add("label", DataTypes.DoubleType)
            .add("truth", DataTypes.DoubleType);
    JavaRDD<Row> generated =
        spark
            .range(0, rows, 1, PARTITIONS)
            .javaRDD()
            .map(
                id -> {
                  SplittableRandom random = new SplittableRandom(Hashes.of(0, id));
                  double[] z = new double[xSize + wSize];
                  double shared = random.nextGaussian();
                  double y = random.nextGaussian();
                  for (int j = 0; j < z.length; j++) {
                    z[j] = random.nextGaussian() + 0.3 * shared;
                    y +=
                        z[j]
                            * Math.cos(j)
                            * (j < xSize ? 2 / Math.sqrt(xSize) : 2 / Math.sqrt(wSize));
                  }
                  double truth = !classes ? y : y > 0 ? 1 : 0;
                  return RowFactory.create(
                      Vectors.dense(Arrays.copyOf(z, xSize)),
                      Vectors.dense(Arrays.copyOfRange(z, xSize, z.length)),
                      Vectors.dense(z),
                      id % (rows / labeled) == 0 ? truth : null,
                      truth);
                });
    Dataset<Row> frame = spark.createDataFrame(generated, schema).cache();
    frame.count();
    return frame;
  }

  /** Uses only Spark's classes, because {@link LinearBench} also runs this on the first release. */
  private static StructField vectorField(String name, String prefix, int size) {
    Attribute[] features =
        IntStream.rangeClosed(1, size)
            .mapToObj(i -> NumericAttribute.defaultAttr().withName(prefix + i))
            .toArray(Attribute[]::new);
    return new StructField(
        name, SQLDataTypes.VectorType(), true, new AttributeGroup(name, features).toMetadata());
  }
}
