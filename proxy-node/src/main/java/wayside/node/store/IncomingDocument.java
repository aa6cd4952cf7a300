package wayside.node.store;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import wayside.core.station.Keep;
import wayside.core.time.Uptime;
import wayside.node.disk.DiskWriter;

/** A document on its way into the tiers. Open its first readers, then {@link #start} it. */
public final class IncomingDocument {
  private static final long STALLED_NANOS = Duration.ofSeconds(10).toNanos();

  private final Tiers tiers;
  private final StorePlan plan;
  private final @Nullable DiskWriter file;
  private final Download download;
  private final CachedDocument document;
  private final boolean meantToStay;
  private final boolean sureToStay;
  private final CompletableFuture<Long> storedBytes = new CompletableFuture<>();

  IncomingDocument(
      Tiers tiers,
      StorableResponse storable,
      StorePlan plan,
      DownloadBuffering buffering,
      @Nullable DiskWriter file,
      Uptime uptime) {
    this.tiers = tiers;
    this.plan = plan;
    this.file = file;
    this.meantToStay = buffering.isKept();
    this.download =
        new Download(storable.body(), buffering, file, plan.unattended(), uptime, new Listener());
    this.sureToStay = buffering.isAssured();
    this.document =
        new CachedDocument(
            storable.key(),
            storable.head(),
            download,
            storable.hops(),
            plan.keep() == Keep.SECONDARY);
  }

  public CachedDocument document() {
    return document;
  }

  /** Whether a tier has agreed to take it, as far as can be said before its end. */
  public boolean isMeantToStay() {
    return meantToStay;
  }

  /** Whether it has its room already, so that other downloads cannot crowd it out. */
  public boolean isSureToStay() {
    return sureToStay;
  }

  /** The origin ignores Range, so a request for bytes far ahead does best to wait for these. */
  public void serveEveryRange() {
    download.serveEveryRange();
  }

  /** Whether it has been silent for so long that a newcomer does better to ask anew. */
  public boolean isStalled() {
    return download.silentForNanos() >= STALLED_NANOS;
  }

  public void start() {
    download.start();
  }

  /** Ends with the transfer, giving the body's length if it was stored. */
  public Mono<Long> storedBytes() {
    return Mono.fromFuture(storedBytes, true).filter(bytes -> bytes >= 0);
  }

  Download download() {
    return download;
  }

  StorePlan plan() {
    return plan;
  }

  void abandonFile() {
    if (file != null) {
      file.abandon();
    }
  }

  private void retire() {
    tiers.forget(this);
    download.retire();
  }

  private final class Listener implements Download.Listener {
    @Override
    public void finished(@Nullable HeldContent inMemory, boolean onDisk) {
      Tiers.Commit commit = tiers.commit(IncomingDocument.this, inMemory, onDisk ? file : null);
      long length = inMemory == null ? download.receivedBytes() : inMemory.length();
      storedBytes.complete(commit.stored() ? length : -1);
      // Until the disk has it, the download goes on answering for the document.
      commit.onDisk().onErrorComplete().doFinally(signal -> retire()).subscribe();
    }

    @Override
    public void failed() {
      abandonFile();
      retire();
      storedBytes.complete(-1L);
    }
  }
}
