package wayside.cli;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("wayside");

  private static final Pattern CLOCKS_AND_CHANCE =
      Pattern.compile(
          "java\\.lang\\.(System\\.(nanoTime|currentTimeMillis|getenv|getProperty|out|err|in)\\b.*"
              + "|Math\\.random.*|Thread\\..*)"
              + "|java\\.time\\.(\\w+\\.now|Clock\\.|InstantSource\\.).*"
              + "|java\\.util\\.(\\w*Random\\.<init>\\(\\)|UUID\\.randomUUID.*|Date\\..*|Timer\\..*)"
              + "|java\\.util\\.concurrent\\.(ThreadLocalRandom|Executors)\\..*");

  @Test
  void modulesUseOnlyThoseBelowThem() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("core")
        .definedBy("wayside.core..")
        .layer("workload")
        .definedBy("wayside.workload..")
        .layer("node")
        .definedBy("wayside.node..")
        .layer("origin")
        .definedBy("wayside.origin..")
        .layer("load")
        .definedBy("wayside.load..")
        .layer("testbed")
        .definedBy("wayside.testbed..")
        .layer("cli")
        .definedBy("wayside.cli..")
        .whereLayer("core")
        .mayOnlyBeAccessedByLayers("node", "testbed", "cli")
        .whereLayer("workload")
        .mayOnlyBeAccessedByLayers("origin", "load", "testbed", "cli")
        .whereLayer("node")
        .mayOnlyBeAccessedByLayers("testbed", "cli")
        .whereLayer("origin")
        .mayOnlyBeAccessedByLayers("testbed", "cli")
        .whereLayer("load")
        .mayOnlyBeAccessedByLayers("testbed", "cli")
        .whereLayer("testbed")
        .mayOnlyBeAccessedByLayers("cli")
        .whereLayer("cli")
        .mayNotBeAccessedByAnyLayer()
        .check(PRODUCT);
  }

  @Test
  void coreHasNoFrameworkAndNoInputOrOutput() {
    classes()
        .that()
        .resideInAPackage("wayside.core..")
        .should()
        .onlyDependOnClassesThat(
            resideInAnyPackage(
                "wayside.core..",
                "java.lang..",
                "java.math",
                "java.nio",
                "java.nio.charset",
                "java.security",
                "java.time..",
                "java.util..",
                "com.github.benmanes.caffeine..",
                "org.jspecify.."))
        .check(PRODUCT);
  }

  @Test
  void decisionsTakeTimeAndChanceFromTheirCaller() {
    noClasses()
        .that()
        .resideInAnyPackage("wayside.core..", "wayside.node.rules..", "wayside.workload..")
        .should()
        .accessTargetWhere(
            DescribedPredicate.<JavaAccess<?>>describe(
                "is a clock, a thread or an unseeded random source",
                access -> CLOCKS_AND_CHANCE.matcher(access.getTarget().getFullName()).matches()))
        .check(PRODUCT);
  }

  @Test
  void cachingRulesKnowNothingOfTheNetworkOrTheStore() {
    noClasses()
        .that()
        .resideInAPackage("wayside.node.rules..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "io.netty.channel..", "reactor..", "org.springframework..", "wayside.node.store..")
        .check(PRODUCT);
  }

  @Test
  void packagesHaveNoCycles() {
    slices().matching("wayside.(*).(*)..").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void manyNodesCanShareAJvm() {
    fields().that().areStatic().should().beFinal().check(PRODUCT);
  }

  @Test
  void packagesAreNamedForWhatTheyHold() {
    noClasses().should().resideInAnyPackage("..util..", "..impl..", "..service..").check(PRODUCT);
  }
}
