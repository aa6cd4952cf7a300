package wayside.origin;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import wayside.workload.catalogue.Catalogue;
import wayside.workload.catalogue.Document;
import wayside.workload.catalogue.Edition;
import wayside.workload.catalogue.GeneratedBody;
import wayside.workload.catalogue.Lifetimes;
import wayside.workload.catalogue.Video;

/**
 * A catalogue's documents and every {@link Video}, with generated bodies. All are at version 0 when
 * the origin starts.
 */
final class GeneratedSite implements Site {
  private final Catalogue catalogue;
  private final Lifetimes lifetimes;
  private final InstantSource clock;
  private final Instant start;

  GeneratedSite(Catalogue catalogue, Lifetimes lifetimes, InstantSource clock) {
    this.catalogue = catalogue;
    this.lifetimes = lifetimes;
    this.clock = clock;
    this.start = clock.instant();
  }

  @Override
  public Optional<Representation> find(String target) {
    return catalogue.find(target).or(() -> Video.find(target)).map(this::current);
  }

  @Override
  public String description() {
    return catalogue.description();
  }

  private Representation current(Document document) {
    String target = document.target();
    long version = lifetimes.versionAt(target, Duration.between(start, clock.instant()).toNanos());
    Instant modified = dateOf(target, version);
    return new Representation(
        document.sizeBytes(),
        typeOf(target),
        new Edition(version, document.sizeBytes()).entityTag(),
        modified,
        version == 0 || dateOf(target, version - 1).isBefore(modified),
        new GeneratedBody(target, version)::fill);
  }

  private Instant dateOf(String target, long version) {
    return start
        .plusNanos(lifetimes.createdAtNanos(target, version))
        .truncatedTo(ChronoUnit.SECONDS);
  }

  private static String typeOf(String target) {
    if (Video.at(target).isEmpty()) {
      return Representation.UNKNOWN_TYPE;
    }
    return Video.isPlaylist(target) ? "application/vnd.apple.mpegurl" : "video/mp2t";
  }
}
