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

  static ResponseVerifier of(Document asked, HttpResponse head) {
    int status = head.status().code();
    if (status != 200) {
      return new Refusal(status == 404 ? Fault.OTHER_CATALOGUE : Fault.STATUS, "status " + status);
    }
    String tag = head.headers().get(HttpHeaderNames.ETAG, "missing");
    Edition edition = Edition.ofEntityTag(tag).orElse(null);
    return edition == null
        ? new Unverifiable(tag)
        : new Verification(
            asked, edition, ReportedStatus.of(head.headers().getAll("Cache-Status")));
  }

  /** Compares every byte with the version that the entity tag names. */
  final class Verification implements ResponseVerifier {
    private final Document asked;
    private final Edition edition;
    private final ReportedStatus status;
    private final GeneratedBody expected;
    private long received;

    private Verification(Document asked, Edition edition, ReportedStatus status) {
      this.asked = asked;
      this.edition = edition;
      this.status = status;
      this.expected = new GeneratedBody(asked.target(), edition.version());
    }

    @Override
    public @Nullable RequestOutcome accept(ByteBuf part) {
      for (ByteBuffer bytes : part.nioBuffers()) {
        long wrong = expected.mismatch(received, bytes);
        if (wrong >= 0) {
          return wrongBody("byte " + wrong + " is not that of version " + edition.version());
        }
        received += bytes.remaining();
      }
      return received > edition.sizeBytes()
          ? wrongBody("more than its " + edition.sizeBytes() + " bytes")
          : null;
    }

    @Override
    public RequestOutcome end() {
      if (received != edition.sizeBytes()) {
        return wrongBody("only " + received + " of its " + edition.sizeBytes() + " bytes");
      }
      // Judged last: another document's body has another size too, but is a wrong body.
      if (received != asked.sizeBytes()) {
        return new Failure(
            Fault.OTHER_CATALOGUE,
            "served with " + received + " bytes, where the workload has " + asked.sizeBytes());
      }
      return new RequestOutcome.Verified(status, edition.version());
    }

    private static RequestOutcome wrongBody(String detail) {
      return new Failure(Fault.WRONG_BODY, detail);
    }
  }

  /** A 200 that does not say which version it is. */
  record Unverifiable(String entityTag) implements ResponseVerifier {
    @Override
    public RequestOutcome accept(ByteBuf part) {
      return end();
    }

    @Override
    public RequestOutcome end() {
      return new Failure(
          Fault.WRONG_BODY, "the ETag (" + entityTag + ") is not that of a generated document");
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
