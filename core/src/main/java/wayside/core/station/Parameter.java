package wayside.core.station;

import java.util.List;
import java.util.Locale;
import wayside.core.message.Bounds;

/** The constants of the schemes. A node option or a scenario can change each within its range. */
public enum Parameter {
  /** How many hops a query or a link may reach. */
  RADIUS(Unit.COUNT, 3, 1, 16),
  /** How many hops away the origin is taken to be. */
  ORIGIN_HOPS(Unit.COUNT, 20, 1, 1_000),
  /** How long a search waits for silent neighbours. */
  QUERY_DEADLINE(Unit.SECONDS, 0.2, 0.001, 20),
  /** How many headers without a body are kept. */
  HEADERS(Unit.COUNT, 10_000, 1, 1_000_000),
  /** How long a link is believed, at most. */
  LINK_LIFETIME(Unit.SECONDS, 600, 0.001, 86_400),
  /** How many clients a station holds. */
  CLIENTS(Unit.COUNT, 4_096, 1, 1_000_000),
  /** How long a silent client is remembered. */
  CLIENT_LIFETIME(Unit.SECONDS, 1_800, 0.001, 7 * 86_400),
  /** How many documents are listed for a client. */
  CLIENT_DOCUMENTS(Unit.COUNT, 64, 1, Bounds.MAX_DOCUMENTS),
  /** How many bytes a second a station copies ahead of clients. */
  PUSH_RATE(Unit.BYTES, 1 << 20, 0, 1L << 40),
  /** How long newly used documents are gathered before they are offered. */
  OFFER_DELAY(Unit.SECONDS, 0.25, 0, 60),
  /** Requests per mean residence time that make a document popular. */
  POPULAR_REQUESTS(Unit.NUMBER, 2, 0, 1_000),
  /** The smoothing constant of ARRSES. */
  BETA(Unit.NUMBER, 0.2, 0, 1),
  /** The least spread, in degrees, of the direction's membership function. */
  MIN_SIGMA(Unit.NUMBER, 30, 0.001, 180),
  /** The least membership of the direction set L. */
  LOW_FROM(Unit.NUMBER, 0.25, 0, 1),
  /** The least membership of the direction set M. */
  MEDIUM_FROM(Unit.NUMBER, 0.40, 0, 1),
  /** The least membership of the direction set H. */
  HIGH_FROM(Unit.NUMBER, 0.60, 0, 1),
  /** The least membership of the direction set VH. */
  VERY_HIGH_FROM(Unit.NUMBER, 0.80, 0, 1),
  /** A neighbour with this multiple of the station's capacity, or more, is large. */
  LARGE_RATIO(Unit.NUMBER, 1.5, 1, 1_000),
  /** A neighbour with this multiple of the station's capacity, or less, is small. */
  SMALL_RATIO(Unit.NUMBER, 0.5, 0, 1),
  /** How many forwarded requests within one window are "often". */
  OFTEN_REQUESTS(Unit.COUNT, 3, 2, 1_000_000),
  /** How long forwarded requests are counted together. */
  OFTEN_WINDOW(Unit.SECONDS, 600, 0.001, 7 * 86_400),
  /** The largest document that is small. */
  SMALL_SIZE(Unit.BYTES, 4 << 10, 0, 1L << 40),
  /** The longest remaining lifetime that is short. */
  SHORT_LIFETIME(Unit.SECONDS, 60, 0, 365 * 86_400),
  /** The chance that the requester keeps a copy; stations before it have a share of that. */
  KEEP_CHANCE(Unit.NUMBER, 1, 0, 1),
  /** The tag similarity at which the set L peaks. */
  SIMILARITY_LOW(Unit.NUMBER, 0.2, 0, 1),
  /** The tag similarity at which the set M peaks. */
  SIMILARITY_MEDIUM(Unit.NUMBER, 0.5, 0, 1),
  /** The tag similarity at which the set H peaks. */
  SIMILARITY_HIGH(Unit.NUMBER, 0.8, 0, 1),
  /** The utility, in hops per KB, at which the set L peaks. */
  UTILITY_LOW(Unit.NUMBER, 0.1, 0, 1_000),
  /** The utility, in hops per KB, at which the set M peaks. */
  UTILITY_MEDIUM(Unit.NUMBER, 0.5, 0, 1_000),
  /** The utility, in hops per KB, at which the set H peaks. */
  UTILITY_HIGH(Unit.NUMBER, 0.9, 0, 1_000),
  /** The neighbourhood, in hops, of the documents that are most worth keeping. */
  NEIGHBOURHOOD_I(Unit.COUNT, 3, 0, Bounds.MAX_HOPS),
  /** The neighbourhood of those that are next. */
  NEIGHBOURHOOD_J(Unit.COUNT, 4, 0, Bounds.MAX_HOPS),
  /** The neighbourhood of those that are just worth keeping. */
  NEIGHBOURHOOD_K(Unit.COUNT, 5, 0, Bounds.MAX_HOPS),
  /** How many hops away a copy may be and still be "very close". */
  PATH_HOPS(Unit.COUNT, 3, 0, Bounds.MAX_HOPS),
  /** The share of a cache's accesses above which an expired copy is fetched again. */
  POPULARITY_INDEX(Unit.NUMBER, 0.02, 0, 1),
  /** A document that came this many hops, or fewer, is not kept. */
  DELTA(Unit.COUNT, 1, 0, Bounds.MAX_HOPS),
  /** How long changes are gathered before an index is told of them. */
  INDEX_DELAY(Unit.SECONDS, 1, 0, 3_600),
  /** How many copies one index lists. */
  INDEX_ENTRIES(Unit.COUNT, 100_000, 1, 10_000_000),
  /** How many indexes one look-up may consult. */
  WALK_LENGTH(Unit.COUNT, 32, 1, Bounds.MAX_NODES),
  /** How long a requester waits for a look-up that may consult several indexes. */
  WALK_DEADLINE(Unit.SECONDS, 2, 0.001, 20),
  /** To how many of the nearest heads a head reports what its cluster holds. */
  ADJOINING_CLUSTERS(Unit.COUNT, 4, 0, Bounds.MAX_NODES),
  /** How many documents one station's digest lists. */
  DIGEST_ENTRIES(Unit.COUNT, 250_000, 1, 2_000_000),
  /** The least chance of use for which a body is pushed. */
  PUSH_CHANCE(Unit.NUMBER, 0.2, 0, 1),
  /** How many bytes may be pushed in vain for each local hit that pushing gains. */
  PUSH_WORTH(Unit.BYTES, 256 << 10, 0, 1L << 40),
  /** A client that has not moved by then is at rest, and a push that is unused was in vain. */
  PUSH_HORIZON(Unit.SECONDS, 600, 0.001, 86_400),
  /** Which stations fetch a client's upcoming documents before it asks. */
  AHEAD_BY("predicted", "nobody", "own", "all", "idle", "hand-off"),
  /**
   * Uplink bytes that may be fetched ahead in vain for each byte of a stream; 0 for no fetching.
   */
  AHEAD_WASTE(Unit.NUMBER, 0.14, 0, 1_000);

  /** How a value is written and read. */
  public enum Unit {
    COUNT,
    NUMBER,
    SECONDS,
    BYTES
  }

  private final Unit unit;
  final double standard;
  final double min;
  final double max;

  @SuppressWarnings("ImmutableEnumChecker") // The list is immutable.
  private final List<String> words;

  Parameter(String... words) {
    this(Unit.COUNT, 0, 0, words.length - 1, words);
  }

  Parameter(Unit unit, double standard, double min, double max, String... words) {
    this.words = List.of(words);
    this.unit = unit;
    this.standard = standard;
    this.min = min;
    this.max = max;
  }

  public Unit unit() {
    return unit;
  }

  /** What users write for the values 0, 1 and so on of a choice; empty for a quantity. */
  public List<String> words() {
    return words;
  }

  /** The name that users write. */
  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
