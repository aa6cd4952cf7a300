import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.model.AccessModifier;
import japicmp.model.JApiClass;
import japicmp.model.JApiCompatibility;
import japicmp.model.JApiCompatibilityChange;
import japicmp.model.JApiCompatibilityChangeType;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Compares the released classes in two folders of jars: the release's, and then today's. */
public final class ReleasedClasses {
  private static final Pattern RELEASED_JAR = Pattern.compile("wayside-(core|workload)-.*");
  private static final Set<String> ENTRY_POINTS =
      Set.of(
          "Node", "NodeSettings", "OriginServer", "OriginSettings", "LoadGenerator", "LoadSettings");
  private static final Pattern OWN_TYPE = Pattern.compile("wayside(\\.[\\w$]+)+");

  public static void main(String[] args) throws Exception {
    List<Path> release = jarsIn(args[0]);
    List<Path> today = jarsIn(args[1]);
    Set<String> released = releasedIn(release);

    JarArchiveComparatorOptions options = new JarArchiveComparatorOptions();
    options.setAccessModifier(AccessModifier.PROTECTED);
    options.setClassPathMode(JarArchiveComparatorOptions.ClassPathMode.TWO_SEPARATE_CLASSPATHS);
    options.setOldClassPath(release.stream().map(Path::toString).toList());
    options.setNewClassPath(today.stream().map(Path::toString).toList());

    Set<String> unseen = new TreeSet<>(released);
    List<String> faults = new ArrayList<>();
    for (JApiClass type :
        new JarArchiveComparator(options).compare(archives(release), archives(today))) {
      if (unseen.remove(type.getFullyQualifiedName())) {
        faults.addAll(faultsOf(type));
      }
    }
    unseen.forEach(name -> faults.add(name + ": japicmp did not compare it"));
    if (!faults.isEmpty()) {
      faults.forEach(System.out::println);
      System.exit(1);
    }
    System.out.println("ok  classes: " + released.size() + " kept");
  }

  private static Set<String> releasedIn(List<Path> jars) throws Exception {
    List<URL> urls = new ArrayList<>();
    for (Path jar : jars) {
      urls.add(jar.toUri().toURL());
    }
    Set<String> released = new TreeSet<>();
    Set<String> unfound = new TreeSet<>(ENTRY_POINTS);
    try (URLClassLoader loader = new URLClassLoader(urls.toArray(URL[]::new), null)) {
      for (Path jar : ownOf(jars).toList()) {
        for (String name : classesIn(jar)) {
          if (RELEASED_JAR.matcher(jar.getFileName().toString()).matches()) {
            addIfPublic(loader.loadClass(name), released);
          } else if (ENTRY_POINTS.contains(simpleName(name))) {
            Class<?> entryPoint = loader.loadClass(name);
            unfound.remove(simpleName(name));
            addIfPublic(entryPoint, released);
            for (String mentioned : typesInSignaturesOf(entryPoint)) {
              addIfPublic(loader.loadClass(mentioned), released);
            }
          }
        }
      }
    }
    if (!unfound.isEmpty()) {
      throw new IllegalStateException("the release has no " + unfound);
    }
    return released;
  }

  private static void addIfPublic(Class<?> type, Set<String> released) {
    for (Class<?> outer = type; outer != null; outer = outer.getEnclosingClass()) {
      if (!Modifier.isPublic(outer.getModifiers())) {
        return;
      }
    }
    released.add(type.getName());
    for (Class<?> nested : type.getDeclaredClasses()) {
      addIfPublic(nested, released);
    }
  }

  private static List<String> typesInSignaturesOf(Class<?> type) {
    return Stream.of(
            Arrays.stream(type.getConstructors()).map(Constructor::toGenericString),
            Arrays.stream(type.getMethods()).map(Method::toGenericString),
            Arrays.stream(type.getFields()).map(Field::toGenericString))
        .flatMap(signatures -> signatures)
        .map(signature -> signature.replaceAll(Pattern.quote(type.getName() + ".") + "\\w+", ""))
        .flatMap(signature -> OWN_TYPE.matcher(signature).results())
        .map(MatchResult::group)
        .toList();
  }

  private static List<String> faultsOf(JApiClass type) {
    String name = type.getFullyQualifiedName();
    List<String> faults = new ArrayList<>();
    note(name, type, faults);
    note(name + ", its superclass", type.getSuperclass(), faults);
    type.getInterfaces().forEach(i -> note(name + " as " + i.getFullyQualifiedName(), i, faults));
    type.getConstructors().forEach(c -> note(name + ", a constructor", c, faults));
    type.getMethods().forEach(m -> note(name + "." + m.getName() + "()", m, faults));
    type.getFields().forEach(f -> note(name + "." + f.getName(), f, faults));
    return faults;
  }

  private static void note(String where, JApiCompatibility element, List<String> faults) {
    for (JApiCompatibilityChange change : element.getCompatibilityChanges()) {
      boolean breaks = !change.isBinaryCompatible() || !change.isSourceCompatible();
      if (breaks && change.getType() != JApiCompatibilityChangeType.METHOD_NEW_DEFAULT) {
        faults.add(where + ": " + change.getType());
      }
    }
  }

  private static List<Path> jarsIn(String folder) throws IOException {
    try (Stream<Path> files = Files.list(Path.of(folder))) {
      return files.sorted().toList();
    }
  }

  private static Stream<Path> ownOf(List<Path> jars) {
    return jars.stream().filter(jar -> jar.getFileName().toString().startsWith("wayside-"));
  }

  private static List<JApiCmpArchive> archives(List<Path> jars) {
    return ownOf(jars).map(jar -> new JApiCmpArchive(jar.toFile(), "")).toList();
  }

  private static List<String> classesIn(Path jar) throws IOException {
    try (JarFile file = new JarFile(jar.toFile())) {
      return file.stream()
          .map(JarEntry::getName)
          .filter(name -> name.endsWith(".class"))
          .map(name -> name.substring(0, name.lastIndexOf('.')).replace('/', '.'))
          .toList();
    }
  }

  private static String simpleName(String name) {
    return name.substring(name.lastIndexOf('.') + 1);
  }
}
