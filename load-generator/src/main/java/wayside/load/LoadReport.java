package wayside.load;

import java.time.Duration;
import java.util.Map;

/**
 * What a run found. Each request is counted once: under a source or under a fault.
 *
 * @param served the verified answers, with an entry for every source
 * @param failures the faults that occurred, the gravest first
 * @param skipped the records of a trace that were not replayed, by reason
 * @param retries requests sent again because a kept connection closed before any answer, or a
 *     download was resumed after the node broke it off
 * @param p50Millis the median time to the last byte of a verified answer; NaN if there was none
 */
public record LoadReport(
    Map<Source, Served> served,
    Map<Fault, Failed> failures,
    Map<String, Long> skipped,
    long stationChanges,
    long retries,
    double p50Millis,
    double p99Millis,
    Duration elapsed) {

  /** A revalidated copy is a request to the origin, but its body bytes are local. */
  public record Served(long requests, long bodyBytes) {}

  /** The example names the URL, the node and what went wrong. */
  public record Failed(long requests, String firstExample) {}

  public long requests() {
    return errors() + served.values().stream().mapToLong(Served::requests).sum();
  }

  /** All failed requests, those with wrong bodies included. */
  public long errors() {
    return failures.values().stream().mapToLong(Failed::requests).sum();
  }

  public long errors(Fault fault) {
    Failed failed = failures.get(fault);
    return failed == null ? 0 : failed.requests();
  }

  public long wrongBodies() {
    return errors(Fault.WRONG_BODY);
  }

  public Served from(Source source) {
    return served.getOrDefault(source, new Served(0, 0));
  }

  /** The share of all requests that were answered from this source. */
  public double ratio(Source source) {
    return (double) from(source).requests() / requests();
  }
}
