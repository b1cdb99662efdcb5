package coupledml.testing;

import coupledml.cluster.SparkCells;
import coupledml.engine.data.Example;
import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** The one session of the test run. It uses Kryo, the serializer that accepts the least. */
public final class SharedSpark {
  private static final SparkSession SESSION = start();

  private SharedSpark() {}

  private static SparkSession start() {
    System.setProperty("log4j2.configurationFile", "coupledml/log4j2-launcher.properties");
    SparkConf conf =
        new SparkConf()
            .setMaster("local[2]")
            .set("spark.ui.enabled", "false")
            .set("spark.driver.host", "127.0.0.1")
            .set("spark.sql.shuffle.partitions", "3")
            // Spark keeps 100 generated classes, and would compile the same plans again and again.
            .set("spark.sql.codegen.cache.maxEntries", "5000")
            .set("spark.serializer", "org.apache.spark.serializer.KryoSerializer");
    return SparkSession.builder().config(conf).getOrCreate();
  }

  public static SparkSession get() {
    return SESSION;
  }

  /** The examples as columns features, w (a vector), label, weight and group. */
  public static Dataset<Row> frame(List<Example> examples) {
    StructType schema =
        new StructType()
            .add("features", SQLDataTypes.VectorType())
            .add("w", SQLDataTypes.VectorType())
            .add("label", DataTypes.DoubleType)
            .add("weight", DataTypes.DoubleType)
            .add("group", DataTypes.LongType);
    return SESSION.createDataFrame(
        examples.stream()
            .map(
                row ->
                    RowFactory.create(
                        SparkCells.toSpark(row.x()),
                        row.w() == null ? null : SparkCells.toSpark(row.w()),
                        row.isLabeled() ? row.label() : null,
                        row.weight(),
                        row.group()))
            .toList(),
        schema);
  }
}
