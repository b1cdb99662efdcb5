package coupledml

import java.nio.file.Files

import coupledml.spark.{CoupledLinearRegression, CoupledLinearRegressionModel}
import org.apache.hadoop.fs.FileUtil
import org.apache.spark.ml.linalg.Vectors
import org.apache.spark.sql.SparkSession
import org.scalatest.funsuite.AnyFunSuite

class ScalaUsageSuite extends AnyFunSuite {

  test("a stage fits, saves and loads from Scala") {
    System.setProperty("log4j2.configurationFile", "coupledml/log4j2-launcher.properties")
    val session = SparkSession
      .builder()
      .master("local[2]")
      .config("spark.ui.enabled", "false")
      .config("spark.driver.host", "127.0.0.1")
      .getOrCreate()
    val folder = Files.createTempDirectory("coupledml-scala")
    try {
      val rows = (0 until 100).map { i =>
        (Vectors.dense(i.toDouble), Math.sin(i.toDouble), Some(3.0 + 2 * i).filter(_ => i % 5 == 0))
      }
      val stage = new CoupledLinearRegression().setPrivilegedCols("w").setLambdas(0.5, 5)
      val path = folder.resolve("model").toString
      stage.setAlphaF(0).setAlphaG(0)
      stage.fit(session.createDataFrame(rows).toDF("features", "w", "label")).save(path)
      val model = CoupledLinearRegressionModel.load(path)
      assert(Math.abs(model.predict(Vectors.dense(10.0)) - 23) < 1e-8)
      assert(model.summary.rows.labeled == 20)
    } finally {
      session.stop()
      FileUtil.fullyDelete(folder.toFile)
    }
  }
}
