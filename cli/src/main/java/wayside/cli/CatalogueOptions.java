package wayside.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import wayside.testbed.text.Units;
import wayside.workload.catalogue.Catalogue;
import wayside.workload.catalogue.GeneratedCatalogue;
import wayside.workload.trace.Trace;

/** A mixin that says which documents exist. An origin and its load must agree on all of it. */
@SuppressWarnings("NullAway.Init") // Picocli sets the fields.
final class CatalogueOptions {
  /** Sizes do not follow {@code --seed}, so that one origin serves the traffic of every seed. */
  private static final long SIZE_SEED = 1;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Mixin private TraceOptions source;

  @Option(
      names = "--documents",
      paramLabel = "N",
      defaultValue = "1000",
      description = "How many shared documents are generated: /doc/0, /doc/1 and so on.")
  private int documents;

  @Option(
      names = "--size",
      paramLabel = "MIN..MAX",
      defaultValue = "1KB..20KB",
      converter = SizeRange.Converter.class,
      description = "The range of generated documents' sizes, or one size for all.")
  private SizeRange sizes;

  /** The trace's URLs, or else the generated documents. */
  Catalogue read() {
    return readTrace(1).map(Trace::catalogue).orElseGet(this::generated);
  }

  /**
   * Reads the trace, if one was named, and prints its warnings.
   *
   * @param clients how many share the requests that name no client
   */
  Optional<Trace> readTrace(int clients) {
    Conflicts.refuse(command, "--trace", "--documents", "--size");
    Optional<Trace> trace = source.file().map(file -> Trace.read(file, clients));
    trace.ifPresent(read -> source.warn(read.warnings()));
    return trace;
  }

  boolean isTraceFile(Path other) throws IOException {
    return source.is(other);
  }

  GeneratedCatalogue generated() {
    return new GeneratedCatalogue(documents, sizes.minBytes(), sizes.maxBytes(), SIZE_SEED);
  }

  record SizeRange(long minBytes, long maxBytes) {
    static final class Converter implements ITypeConverter<SizeRange> {
      @Override
      public SizeRange convert(String text) {
        String[] ends = text.split("\\.\\.", 2);
        try {
          return new SizeRange(Units.bytes(ends[0]), Units.bytes(ends[ends.length - 1]));
        } catch (IllegalArgumentException notSizes) {
          throw new IllegalArgumentException(
              "'" + text + "' is not a size or a range such as 10KB or 1KB..20KB", notSizes);
        }
      }
    }
  }
}
