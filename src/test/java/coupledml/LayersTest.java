package coupledml;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import coupledml.model.Scorer;
import coupledml.model.Summary;
import coupledml.model.format.Json;
import coupledml.model.report.SummaryBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;

class LayersTest {
  /** Stands for the learners: every package under {@code learner} that no other line names. */
  private static final List<String> LEARNERS = List.of();

  /** From the top down. A package may use only the lines below its own. */
  private static final List<List<String>> LAYERS =
      List.of(
          List.of("cli"),
          List.of("job", "experiment"),
          List.of("output"),
          List.of("spark"),
          List.of("columns"),
          List.of("io.table", "report"),
          List.of("learner.auto"),
          LEARNERS,
          List.of("learner.glm", "learner.mllib"),
          List.of("engine.training"),
          List.of("engine.verdict", "engine.additive"),
          List.of("engine.evaluation"),
          List.of("engine.select"),
          List.of("engine.stack"),
          List.of("engine.tree", "engine.algebra"),
          List.of("engine.data"),
          List.of("cluster"),
          List.of("model"),
          List.of("math"));

  private static final JavaClasses PRODUCT = new ClassFileImporter().importPath("target/classes");

  @Test
  void eachPackageUsesOnlyTheLayersBelowIt() {
    List<String> notBelow = new ArrayList<>();
    for (List<String> line : LAYERS) {
      List<String> layer = line.equals(LEARNERS) ? unlistedPackages() : line;
      assertThat(layer).isNotEmpty();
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

  /**
   * The public classes of {@code model} cannot move. Its values lie below its subpackages, {@code
   * Scorer} lies above them, and two released methods of {@code Summary}, {@code toJson} and {@code
   * withJob}, call into them.
   */
  @Test
  void noPackageOrSubpackageIsInACycle() {
    slices()
        .matching("coupledml.(**)")
        .should()
        .beFreeOfCycles()
        .ignoreDependency(belongToAnyOf(Scorer.class), alwaysTrue())
        .ignoreDependency(Summary.class, Json.class)
        .ignoreDependency(Summary.class, SummaryBuilder.class)
        .check(PRODUCT);
    noClasses()
        .that()
        .resideInAPackage("coupledml.model.*..")
        .should()
        .dependOnClassesThat(belongToAnyOf(Scorer.class))
        .check(PRODUCT);
  }

  @Test
  void noOtherLayerLiesBetweenThePackagesOfOneFolder() {
    List<List<String>> folders =
        LAYERS.stream()
            .map(line -> line.equals(LEARNERS) ? unlistedPackages() : line)
            .map(line -> line.stream().map(name -> name.replaceFirst("\\..*", "")).toList())
            .toList();
    for (String folder : folders.stream().flatMap(List::stream).distinct().toList()) {
      Predicate<List<String>> hasFolder = line -> line.contains(folder);
      assertThat(folders.stream().dropWhile(hasFolder.negate()).dropWhile(hasFolder))
          .as(folder)
          .noneMatch(hasFolder);
    }
  }

  private static List<String> unlistedPackages() {
    return PRODUCT.stream()
        .filter(type -> !type.getSimpleName().equals("package-info"))
        .map(type -> type.getPackageName().replaceFirst("^coupledml\\.?", ""))
        .filter(name -> !name.isEmpty())
        .filter(name -> LAYERS.stream().flatMap(List::stream).noneMatch(name::startsWith))
        .distinct()
        .toList();
  }

  @Test
  void aNewcomerSeesFewPackagesAtTheTopAndOnlyLearnersGoUnlisted() {
    assertThat(
            PRODUCT.stream()
                .map(type -> type.getPackageName().replaceFirst("^(coupledml\\.\\w+)\\..*", "$1"))
                .distinct())
        .hasSizeBetween(2, 15);
    assertThat(unlistedPackages()).allMatch(name -> name.startsWith("learner."));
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
