package wayside.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.methods;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.HashSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.web.reactive.function.server.RouterFunction;
import wayside.node.listener.WebFluxHandler;
import wayside.node.peer.PeerRoutes;
import wayside.node.peer.PeerServer;
import wayside.node.peer.PeerService;

/** The peer API is WebFlux routes. Only the transfer of a document may go round them. */
class PeerApiArchitectureTest {
  private static final JavaClasses PEER =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("wayside.node.peer");

  @Test
  void thePeerPortServesARouterFunction() {
    methods()
        .that()
        .areDeclaredIn(PeerRoutes.class)
        .and()
        .arePublic()
        .should()
        .haveRawReturnType(RouterFunction.class)
        .check(PEER);
    classes()
        .that()
        .belongToAnyOf(PeerServer.class)
        .should()
        .callMethod(PeerRoutes.class, "router")
        .andShould()
        .callConstructor(WebFluxHandler.class, RouterFunction.class)
        .check(PEER);
  }

  @Test
  void everyOperationIsReachedFromTheRouter() {
    assertThat(operationsReachedFrom(PEER.get(PeerRoutes.class).getMethod("router")))
        .containsExactlyInAnyOrderElementsOf(
            PEER.get(PeerService.class).getMethods().stream().map(JavaCodeUnit::getName).toList());
  }

  @Test
  void nothingButTheDeliveryOfADocumentIsReachedAnyOtherWay() {
    JavaCodeUnit router = PEER.get(PeerRoutes.class).getMethod("router");

    assertThat(
            PEER.stream()
                .flatMap(type -> type.getCodeUnits().stream())
                .filter(code -> !isPrivate(code) && !code.equals(router))
                .flatMap(code -> operationsReachedFrom(code).stream()))
        .containsOnly("deliver");
  }

  /** The methods of {@link PeerService} that some code uses, itself or through private methods. */
  private static Set<String> operationsReachedFrom(JavaCodeUnit code) {
    Set<String> operations = new TreeSet<>();
    collect(code, new HashSet<>(), operations);
    return operations;
  }

  private static void collect(JavaCodeUnit code, Set<JavaCodeUnit> seen, Set<String> operations) {
    if (!seen.add(code)) {
      return;
    }
    Stream.concat(
            code.getMethodCallsFromSelf().stream(), code.getMethodReferencesFromSelf().stream())
        .flatMap(access -> access.getTarget().resolveMember().stream())
        .forEach(
            target -> {
              if (target.getOwner().isEquivalentTo(PeerService.class)) {
                operations.add(target.getName());
              } else if (isPrivate(target)) {
                collect(target, seen, operations);
              }
            });
  }

  private static boolean isPrivate(JavaCodeUnit code) {
    return code.getModifiers().contains(JavaModifier.PRIVATE);
  }
}
