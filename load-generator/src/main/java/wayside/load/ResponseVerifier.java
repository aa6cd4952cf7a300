package wayside.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpResponse;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import wayside.load.RequestOutcome.Failure;
import wayside.workload.catalogue.Document;
import wayside.workload.catalogue.Edition;
import wayside.workload.catalogue.GeneratedBody;

/** Judges one response as its body streams past. */
interface ResponseVerifier {
  /** Returns the verdict if this part settles it, so that the rest need not be read. */
  @Nullable RequestOutcome accept(ByteBuf part);

  /** The verdict on a response that ended as its framing said it would. */
  RequestOutcome end();

  static ResponseVerifier of(DownloadProgress download, HttpResponse head) {
    int status = head.status().code();
    boolean partial = status == 206 && download.wantsRange();
    if (status != 200 && !partial) {
      boolean tooShort = status == 416 && download.wantsRange() && download.edition() == null;
      return new Refusal(
          status == 404 || tooShort ? Fault.OTHER_CATALOGUE : Fault.STATUS, "status " + status);
    }
    String tag = head.headers().get(HttpHeaderNames.ETAG, "missing");
    Edition edition = Edition.ofEntityTag(tag).orElse(null);
    if (edition == null) {
      return new BadHead(wrongBody("the ETag (" + tag + ") is not that of a generated document"));
    }
    return partial
        ? ofRange(download, head, edition)
        : new Verification(download, head, edition, 0, edition.sizeBytes());
  }

  private static ResponseVerifier ofRange(
      DownloadProgress download, HttpResponse head, Edition edition) {
    Edition held = download.edition();
    if (held != null && !held.equals(edition)) {
      return new BadHead(
          wrongBody("a range of " + edition.entityTag() + " came to continue " + held.entityTag()));
    }
    if (edition.sizeBytes() != download.document().sizeBytes()) {
      return new BadHead(otherSize(edition, download.document()));
    }
    long first = download.firstWanted();
    long last = download.lastWanted();
    String wanted = "bytes " + first + "-" + last + "/" + edition.sizeBytes();
    String sent = head.headers().get(HttpHeaderNames.CONTENT_RANGE, "missing");
    return sent.equalsIgnoreCase(wanted)
        ? new Verification(download, head, edition, first, last - first + 1)
        : new BadHead(wrongBody("the Content-Range (" + sent + ") is not " + wanted));
  }

  private static Failure wrongBody(String detail) {
    return new Failure(Fault.WRONG_BODY, detail);
  }

  private static Failure otherSize(Edition sent, Document asked) {
    return new Failure(
        Fault.OTHER_CATALOGUE,
        "served with " + sent.sizeBytes() + " bytes, where the workload has " + asked.sizeBytes());
  }

  /** Compares every byte with the version that the entity tag names. */
  final class Verification implements ResponseVerifier {
    private final DownloadProgress download;
    private final Edition edition;
    private final Source source;
    private final GeneratedBody expected;
    private final long offset;
    private final long length;
    private final long cutAfterBytes;
    private long received;

    private Verification(
        DownloadProgress download, HttpResponse head, Edition edition, long offset, long length) {
      ReportedStatus status = ReportedStatus.of(head.headers().getAll("Cache-Status"));
      this.download = download;
      this.edition = edition;
      this.source = status.body();
      this.expected = new GeneratedBody(download.document().target(), edition.version());
      this.offset = offset;
      this.length = length;
      this.cutAfterBytes = download.begin(edition, status, head.status().code() == 200);
    }

    @Override
    public @Nullable RequestOutcome accept(ByteBuf part) {
      long before = received;
      for (ByteBuffer bytes : part.nioBuffers()) {
        long wrong = expected.mismatch(offset + received, bytes);
        if (wrong >= 0) {
          return wrongBody("byte " + wrong + " is not that of version " + edition.version());
        }
        received += bytes.remaining();
      }
      if (received > length) {
        return wrongBody("more than its " + length + " bytes");
      }
      download.add(source, Math.min(received, cutAfterBytes) - before);
      return received >= cutAfterBytes && cutAfterBytes < length ? verdict() : null;
    }

    @Override
    public RequestOutcome end() {
      return received == length
          ? verdict()
          : wrongBody("only " + received + " of its " + length + " bytes");
    }

    /** Size is judged last: another document's body has another size too, but is a wrong body. */
    private RequestOutcome verdict() {
      return edition.sizeBytes() == download.document().sizeBytes()
          ? download.outcome()
          : otherSize(edition, download.document());
    }
  }

  /** A response that its head alone shows to be wrong. */
  record BadHead(Failure failure) implements ResponseVerifier {
    @Override
    public RequestOutcome accept(ByteBuf part) {
      return failure;
    }

    @Override
    public RequestOutcome end() {
      return failure;
    }
  }

  /** Keeps the start of an error's text, which usually says why. */
  final class Refusal implements ResponseVerifier {
    private static final int QUOTED_BYTES = 200;
    private static final int MAX_BYTES = 64 * 1024;

    private final Fault fault;
    private final String status;
    private final StringBuilder text = new StringBuilder();
    private long received;

    private Refusal(Fault fault, String status) {
      this.fault = fault;
      this.status = status;
    }

    @Override
    public @Nullable RequestOutcome accept(ByteBuf part) {
      if (received < QUOTED_BYTES) {
        int quoted = (int) Math.min(part.readableBytes(), QUOTED_BYTES - received);
        text.append(part.toString(part.readerIndex(), quoted, UTF_8));
      }
      received += part.readableBytes();
      return received > MAX_BYTES ? end() : null;
    }

    @Override
    public RequestOutcome end() {
      String line = text.toString().strip().lines().findFirst().orElse("");
      return new Failure(fault, line.isEmpty() ? status : status + " (" + line + ")");
    }
  }
}
