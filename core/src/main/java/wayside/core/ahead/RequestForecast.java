package wayside.core.ahead;

import java.util.Arrays;
import java.util.List;
import wayside.core.message.Upcoming;

/**
 * Where and when a client will ask for each of its upcoming documents. It plays the list through
 * several times, with stays of different lengths. The client takes documents as fast as they come
 * while its buffer has room, so what is ready for it moves it on sooner.
 */
final class RequestForecast {
  static final int TRIALS = 15;

  /** The share of the time until its arrival for which a station is taken to fetch ahead. */
  private static final double FETCHING_SHARE = 0.6;

  /** Strides that have no factor in common with the trials, to pair long stays with short ones. */
  private static final int[] STRIDES = {1, 4, 7, 11};

  /**
   * One station on the client's way.
   *
   * @param staySeconds lengths that are equally likely
   * @param ready for each document, whether it will be there
   * @param fetches whether the station will have fetched more by the time that the client comes
   */
  @SuppressWarnings(
      "ArrayRecordComponent") // They are read in the innermost loop, and not compared.
  record Stop(double[] staySeconds, boolean[] ready, boolean fetches) {}

  private final Rate uplink;
  private final int[][] asked;
  private final double[] soonestSeconds;

  /**
   * The first stop is this station, and there are at most four.
   *
   * @param uplink this station's, whose best rate is taken for that of an idle one further on
   */
  RequestForecast(ClientStream stream, List<Stop> way, Rate uplink, long nowNanos) {
    this.uplink = uplink;
    asked = new int[way.size()][stream.documents.size()];
    soonestSeconds = new double[stream.documents.size()];
    Arrays.fill(soonestSeconds, Double.POSITIVE_INFINITY);
    for (int trial = 0; trial < TRIALS; trial++) {
      play(stream, way, trial, nowNanos);
    }
  }

  /** The chance that the client asks for the document at that stop, if it goes this way. */
  double chance(int stop, int document) {
    return (double) asked[stop][document] / TRIALS;
  }

  /** In how many seconds it may ask for the document. */
  double soonestSeconds(int document) {
    return soonestSeconds[document];
  }

  private void play(ClientStream stream, List<Stop> way, int trial, long nowNanos) {
    int stop = 0;
    double seconds = 0;
    double room = stream.roomSeconds(nowNanos);
    double leaves = stayAt(way, 0, trial);
    double fetchedSeconds = 0;
    for (int index = 0; index < soonestSeconds.length; index++) {
      Upcoming document = stream.documents.get(index);
      double fromOrigin = secondsFromOrigin(stream, way.get(stop), document);
      double fromStore = stream.hits.secondsFor(ClientStream.sizeOf(document));
      seconds += Math.max(0, -room);
      room = Math.max(0, room);
      soonestSeconds[index] = Math.min(soonestSeconds[index], seconds);
      double takes = way.get(stop).ready()[index] || fetchedSeconds > 0 ? fromStore : fromOrigin;
      if (index == 0 && stream.waiting) {
        takes = Math.max(0, takes - (double) (nowNanos - stream.askedAtNanos) / 1e9);
      }
      while (seconds + takes > leaves) {
        if (++stop == way.size()) {
          return;
        }
        room += Math.max(0, leaves - seconds);
        seconds = Math.max(seconds, leaves);
        fetchedSeconds = way.get(stop).fetches() ? FETCHING_SHARE * leaves : 0;
        leaves += stayAt(way, stop, trial);
        fromOrigin = secondsFromOrigin(stream, way.get(stop), document);
        takes = way.get(stop).ready()[index] || fetchedSeconds > 0 ? fromStore : fromOrigin;
      }
      asked[stop][index]++;
      fetchedSeconds -= way.get(stop).ready()[index] ? 0 : fromOrigin;
      seconds += takes;
      room =
          Math.min(ClientStream.BUFFER_SECONDS, room + takes) - (double) document.playNanos() / 1e9;
    }
  }

  private double secondsFromOrigin(ClientStream stream, Stop stop, Upcoming document) {
    double now = stream.uplink.secondsFor(ClientStream.sizeOf(document));
    double best = stop.fetches() ? uplink.leastSecondsFor(ClientStream.sizeOf(document)) : 0;
    return best > 0 ? Math.min(now, best) : now;
  }

  private static double stayAt(List<Stop> way, int stop, int trial) {
    double[] lengths = way.get(stop).staySeconds();
    return lengths[(trial * STRIDES[stop] + 5 * stop) % TRIALS * lengths.length / TRIALS];
  }
}
