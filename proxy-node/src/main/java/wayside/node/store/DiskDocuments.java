package wayside.node.store;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import wayside.core.piece.DocumentVersion;
import wayside.core.piece.Piece;
import wayside.core.store.DocumentId;
import wayside.core.time.Uptime;
import wayside.node.disk.DiskDocument;
import wayside.node.disk.DiskMetadata;
import wayside.node.disk.DiskTier;
import wayside.node.disk.DiskWriter;
import wayside.node.disk.PartialMetadata;
import wayside.node.http.Fields;
import wayside.node.http.ResponseHead;
import wayside.node.http.Url;
import wayside.node.rules.CacheRules;
import wayside.node.rules.Storability;
import wayside.node.rules.StoredHead;
import wayside.node.rules.Vary;

/** The disk tier in terms of documents. What comes off it is judged anew by today's rules. */
public final class DiskDocuments {
  private final DiskTier disk;
  private final Function<Url, CacheRules> rules;
  private final Uptime uptime;
  private final int originHops;

  public DiskDocuments(
      DiskTier disk, Function<Url, CacheRules> rules, Uptime uptime, int originHops) {
    this.disk = disk;
    this.rules = rules;
    this.uptime = uptime;
    this.originHops = originHops;
  }

  DiskTier tier() {
    return disk;
  }

  @Nullable Vary varyOf(DocumentId resource) {
    List<String> names = disk.varyFields(resource);
    return names.isEmpty() ? null : Vary.ofNames(names);
  }

  /** How many variants it holds. Until indexing is done, this can only be a guess. */
  long count(DocumentId resource) {
    return Math.max(disk.variantsOf(resource).size(), disk.mayHold(resource) ? 1 : 0);
  }

  Mono<CachedDocument> find(DocumentId id) {
    return disk.mayHold(id)
        ? disk.find(id)
            .mapNotNull(this::restore)
            .filterWhen(this::isNoPage)
            .delayUntil(this::indexPieces)
            .onErrorComplete()
        : Mono.empty();
  }

  @Nullable DiskWriter write(CacheKey key, StoredHead head, long length) {
    return disk.write(metadata(key, head, null), length).orElse(null);
  }

  /** Begins to store the head of a document that is in pieces. Null if the disk refuses it. */
  @Nullable Mono<Void> writeHead(CachedDocument document) {
    return disk.write(metadata(document.key(), document.head(), document.piecedVersion()), 0)
        .map(file -> file.commit().doFinally(signal -> file.release()))
        .orElse(null);
  }

  /** A piece is not judged by the rules, since it is only ever read for a head that was. */
  Mono<Content> findPiece(DocumentId id) {
    return disk.find(id).<Content>map(DiskContent::new).onErrorComplete();
  }

  /** Gives the stored file a new head, if it still holds the version that was validated. */
  void updateMetadata(CachedDocument validated, StoredHead head) {
    if (head.lifetimeNanos() == 0 && validated.head().lifetimeNanos() == 0) {
      return; // It would cost a write on every request, and save no later one.
    }
    disk.find(validated.key().id())
        .filter(file -> holdsVersionOf(validated, file))
        .onErrorComplete()
        .subscribe(
            file ->
                disk.updateMetadata(
                    metadata(validated.key(), head, validated.piecedVersion()), file));
  }

  private static boolean holdsVersionOf(CachedDocument document, DiskDocument file) {
    PartialMetadata partial = PartialMetadata.of(file.metadata());
    if (partial != null) {
      return partial.version().equals(document.piecedVersion());
    }
    Fields held = file.metadata().head().fields();
    Fields known = document.head().head().fields();
    return document.piecedVersion() == null
        && file.length() == document.content().length()
        && Objects.equals(held.first("ETag"), known.first("ETag"))
        && Objects.equals(held.first("Last-Modified"), known.first("Last-Modified"));
  }

  /** A page may have been stored for the file before there was a rule that could tell. */
  private Mono<Boolean> isNoPage(CachedDocument document) {
    Url url = document.key().url();
    if (!(document.content() instanceof DiskContent content)
        || !rules.apply(url).needsSniffing(url, document.head().head())) {
      return Mono.just(true);
    }
    return content
        .open(0, Math.min(content.length(), SniffedBody.SNIFFED_BYTES))
        .chunks()
        .any(SniffedBody::isHtml)
        .map(html -> !html);
  }

  private Mono<Void> indexPieces(CachedDocument document) {
    DocumentVersion version = document.piecedVersion();
    return version == null ? Mono.empty() : disk.indexPieces(version);
  }

  private DiskMetadata metadata(CacheKey key, StoredHead head, @Nullable DocumentVersion pieced) {
    Piece piece = key.piece();
    ResponseHead written = head.head();
    if (piece != null) {
      written =
          new PartialMetadata(piece.version(), piece.extent().start())
              .marked(written.withFields(Fields.NONE));
    } else if (pieced != null) {
      written = new PartialMetadata(pieced, PartialMetadata.HEAD).marked(written);
    }
    long now = uptime.nanos();
    long age = head.ageNanos(now);
    boolean known = age != StoredHead.UNKNOWN_AGE;
    return new DiskMetadata(
        key.id(),
        key.url(),
        written,
        piece == null ? head.vary().names() : List.of(),
        known ? age : 0,
        known,
        head.expiresAtNanos() - now);
  }

  private @Nullable CachedDocument restore(DiskDocument file) {
    DiskMetadata metadata = file.metadata();
    PartialMetadata partial = PartialMetadata.of(metadata);
    if (partial != null && !partial.isHead()) {
      return null;
    }
    ResponseHead head =
        partial == null ? metadata.head() : PartialMetadata.unmarked(metadata.head());
    long age = metadata.ageIsKnown() ? metadata.ageNanos() : StoredHead.UNKNOWN_AGE;
    Storability verdict =
        rules.apply(metadata.url()).restore(metadata.url(), head, age, uptime.nanos());
    return verdict instanceof Storability.Storable storable
        ? new CachedDocument(
            CacheKey.of(metadata.url()).withId(metadata.id()),
            storable.stored(),
            partial == null ? new DiskContent(file) : new PiecedContent(partial.version()),
            originHops,
            false)
        : null;
  }
}
