package io.echocast;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the package table of docs/architecture.md. */
class PackageBoundariesTest {
  private static final JavaClasses MAIN =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.echocast");

  @ParameterizedTest
  @CsvSource({
    "grid, grid",
    "io, grid",
    "motion, grid",
    "nets, grid",
    "forecast, grid motion nets",
    "products, grid motion",
    "verification, grid",
    "simulation, grid",
    "training, grid io motion nets forecast products verification simulation",
  })
  void aPackageUsesOnlyThoseThatItMay(String name, String allowed) {
    noClasses()
        .that()
        .resideInAnyPackage(packages(name))
        .should()
        .dependOnClassesThat(
            JavaClass.Predicates.resideInAPackage("io.echocast..")
                .and(JavaClass.Predicates.resideOutsideOfPackages(packages(name + " " + allowed))))
        .allowEmptyShould(true)
        .check(MAIN);
  }

  @ParameterizedTest
  @CsvSource({
    "ai.djl.., nets training",
    "ucar.., io",
    "io.jhdf.., io",
    "org.springframework.., registry jobs feeds web",
  })
  void aLibraryStaysBehindItsPackages(String library, String allowed) {
    noClasses()
        .that()
        .resideOutsideOfPackages(packages(allowed))
        .should()
        .dependOnClassesThat()
        .resideInAPackage(library)
        .check(MAIN);
  }

  @Test
  void packagesHaveNoCycles() {
    slices().matching("io.echocast.(*)..").should().beFreeOfCycles().check(MAIN);
  }

  private static String[] packages(String names) {
    return Arrays.stream(names.split(" "))
        .map(name -> "io.echocast." + name + "..")
        .toArray(String[]::new);
  }
}
