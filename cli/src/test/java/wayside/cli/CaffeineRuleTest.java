package wayside.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;
import wayside.core.store.Store;
import wayside.node.store.MemoryTier;

/** A live node's memory tier is on Caffeine under every policy. */
class CaffeineRuleTest {
  private static final String CAFFEINE = "com.github.benmanes.caffeine.cache.Caffeine";
  private static final String TABLE = "wayside.core.store.CaffeineSlotTable";
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("wayside.core.store", "wayside.node");

  @Test
  void theMemoryTierAsksForAStoreOnCaffeine() {
    classes()
        .that()
        .haveFullyQualifiedName(MemoryTier.class.getName())
        .should()
        .accessTargetWhere(isStoreMember("onCaffeine"))
        .check(PRODUCT);
  }

  @Test
  void ofANodeOnlyTheDiskMayTakeTheCompactTable() {
    noClasses()
        .that()
        .resideInAPackage("wayside.node..")
        .and()
        .resideOutsideOfPackage("wayside.node.disk")
        .should()
        .accessTargetWhere(isStoreMember("<init>|foreseeing"))
        .check(PRODUCT);
  }

  @Test
  void aStoreOnCaffeineHasAnUnboundedCacheAndNoOtherTable() {
    assertThat(PRODUCT.get(Store.class).getMethods())
        .filteredOn(method -> method.getName().equals("onCaffeine"))
        .flatMap(method -> method.getConstructorCallsFromSelf())
        .map(call -> call.getTargetOwner().getName())
        .containsExactlyInAnyOrder(TABLE, Store.class.getName());
    assertThat(PRODUCT.get(TABLE).getMethodCallsFromSelf())
        .filteredOn(call -> call.getTargetOwner().getName().equals(CAFFEINE))
        .map(JavaAccess::getName)
        .containsExactlyInAnyOrder("newBuilder", "build");
  }

  private static DescribedPredicate<JavaAccess<?>> isStoreMember(String names) {
    return DescribedPredicate.describe(
        "is Store." + names,
        access ->
            access.getTargetOwner().isEquivalentTo(Store.class) && access.getName().matches(names));
  }
}
