package wayside.workload.trace;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import wayside.workload.catalogue.Catalogue;
import wayside.workload.catalogue.Document;
import wayside.workload.trace.TraceRecord.Access;
import wayside.workload.traffic.Request;
import wayside.workload.traffic.Requests;
import wayside.workload.traffic.Traffic;

/**
 * The requests of a trace file, in file order, each URL at the size it first had. Those that name
 * no client are dealt in turn, like cards, to clients c0, c1 and so on.
 *
 * <p>Only the URLs and the clients are kept in memory. Each replay reads the file again.
 */
public final class Trace implements Traffic, Catalogue {
  private static final int MAX_HANDS = 10_000_000;

  private final TraceFile file;
  private final int hands;
  private final Map<String, Document> documents = new HashMap<>();
  private final Map<String, Integer> clientNumbers = new HashMap<>();
  private final List<String> clientNames = new ArrayList<>();
  private final Map<String, Long> skipped;
  private final List<String> warnings;
  private final long requests;
  private final long dealt;

  private Trace(TraceFile file, int hands) {
    this.file = file;
    this.hands = hands;
    Dealer dealer = new Dealer();
    try (Scan scan = Scan.of(file)) {
      for (Access access = scan.next(); access != null; access = scan.next()) {
        note(access, dealer.clientOf(access));
      }
      requests = scan.requests();
      skipped = scan.skipped();
      warnings = scan.warnings();
    }
    dealt = dealer.turn;
  }

  /** Like {@link #read(TraceFile, int)}, with the format detected and one client to deal to. */
  public static Trace read(Path file) {
    return read(TraceFile.of(file), 1);
  }

  /**
   * Reads the file through once.
   *
   * @param hands how many clients share the requests that name none
   * @throws IllegalArgumentException naming the file and the cause, if it has nothing to replay
   */
  public static Trace read(TraceFile file, int hands) {
    if (hands < 1 || hands > MAX_HANDS) {
      throw new IllegalArgumentException("clients must be 1 to 10 million, not " + hands);
    }
    return new Trace(file, hands);
  }

  /** What the user should be told about the file: at most one line for each kind of fault. */
  public List<String> warnings() {
    return warnings;
  }

  /** How many different URLs are asked for. */
  public int urls() {
    return documents.size();
  }

  /** Whether every request names its client, so that none is dealt. */
  public boolean namesItsClients() {
    return dealt == 0;
  }

  @Override
  public Optional<Document> find(String target) {
    return Optional.ofNullable(documents.get(target));
  }

  @Override
  public String description() {
    return urls() + " URLs of " + file.path().getFileName();
  }

  @Override
  public Catalogue catalogue() {
    return this;
  }

  @Override
  public long requests() {
    return requests;
  }

  @Override
  public int clients() {
    return clientNames.size();
  }

  @Override
  public String clientName(int client) {
    return clientNames.get(client);
  }

  @Override
  public Map<String, Long> skipped() {
    return skipped;
  }

  @Override
  public Requests open() {
    return new Replay();
  }

  private void note(Access access, String client) {
    documents.computeIfAbsent(access.target(), target -> new Document(target, access.sizeBytes()));
    if (clientNumbers.putIfAbsent(client, clientNames.size()) == null) {
      clientNames.add(client);
    }
  }

  private final class Dealer {
    long turn;

    String clientOf(Access access) {
      String named = access.client();
      return named == null ? "c" + turn++ % hands : named;
    }
  }

  /** Stops at the first reading's count, so a log that is still being written can be replayed. */
  private final class Replay implements Requests {
    private final Scan scan = Scan.of(file);
    private final Dealer dealer = new Dealer();

    @Override
    public @Nullable Request next() {
      if (scan.requests() == requests) {
        return null;
      }
      Access access = scan.next();
      Document document = access == null ? null : documents.get(access.target());
      Integer client = access == null ? null : clientNumbers.get(dealer.clientOf(access));
      if (document == null || client == null) {
        throw scan.changed();
      }
      return new Request(scan.timeNanos(), client, document);
    }

    @Override
    public void close() {
      scan.close();
    }
  }
}
