package coupledml

import java.nio.file.Files

import coupledml.spark.{CoupledLinearRegression, CoupledLinearRegressionModel}
import coupledml.testing.Golden
import org.apache.hadoop.fs.FileUtil
import org.scalatest.funsuite.AnyFunSuite

class ScalaUsageSuite extends AnyFunSuite {

  test("a stage fits, saves and loads from Scala") {
    val stage = new CoupledLinearRegression()
      .setLabelCol("y")
      .setPrivilegedCols("w1", "w2", "w3", "w4")
      .setLambdas(1)
      .setAlphaF(2)
      .setAlphaG(0.5)
      .setStandardization(false)
    val folder = Files.createTempDirectory("coupledml-scala")
    try {
      val path = folder.resolve("model").toString
      stage.fit(Golden.assembler().transform(Golden.table())).save(path)
      val model = CoupledLinearRegressionModel.load(path)
      val expected = Golden.expected("linear").getAsJsonArray.get(1)
      assert(math.abs(model.intercept - Golden.numbers(expected, "f")(0)) < 1e-8)
      assert(model.summary.rows.labeled == 40)
    } finally FileUtil.fullyDelete(folder.toFile)
  }
}
