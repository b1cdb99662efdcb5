package coupledml;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class LayersTest {
  /** From the top down. A package may use only the lines below its own. */
  private static final List<List<String>> LAYERS =
      List.of(
          List.of("cli"),
          List.of("experiment"),
          List.of("table", "report"),
          List.of("spark"),
          List.of("linear", "logistic", "forest", "dictionary", "neural", "svm"),
          List.of("glm", "tree", "mllib"),
          List.of("select"),
          List.of("data"),
          List.of("cluster"),
          List.of("model"),
          List.of("math"));

  private static final JavaClasses PRODUCT = new ClassFileImporter().importPath("target/classes");

  @Test
  void eachPackageUsesOnlyTheLayersBelowIt() {
    List<String> notBelow = new ArrayList<>();
    for (List<String> layer : LAYERS) {
      notBelow.addAll(layer);
      for (String name : layer) {
        String[] forbidden =
            notBelow.stream()
                .filter(other -> !other.equals(name))
                .map(other -> "coupledml." + other + "..")
                .toArray(String[]::new);
        noClasses()
            .that()
            .resideInAnyPackage("coupledml." + name + "..", "coupledml")
            .should()
            .dependOnClassesThat()
            .resideInAnyPackage(forbidden)
            .check(PRODUCT);
      }
    }
  }

  @Test
  void everyPackageHasALayer() {
    List<String> packages =
        PRODUCT.stream()
            .map(
                type ->
                    type.getPackageName()
                        .replaceFirst("^coupledml\\.?", "")
                        .replaceFirst("\\..*", ""))
            .filter(name -> !name.isEmpty())
            .distinct()
            .toList();
    assertThat(packages).isNotEmpty().isSubsetOf(LAYERS.stream().flatMap(List::stream).toList());
  }

  @Test
  void scoringNeedsNothingThatSparkBrings() {
    noClasses()
        .that()
        .resideInAnyPackage("coupledml", "coupledml.model..", "coupledml.math..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache..", "scala..", "breeze..", "com.fasterxml..")
        .check(PRODUCT);
  }
}
