package wayside.workload.session;

import java.util.function.IntFunction;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.RejectionInversionZipfSampler;
import org.jspecify.annotations.Nullable;
import wayside.workload.catalogue.Document;
import wayside.workload.movement.Trip;
import wayside.workload.seed.Seeds;

/** One client on its trip, with at most one transfer at a time. */
abstract class Session {
  final int client;
  final Network network;
  final SessionTally tally;

  private final Sessions sessions;
  private final Trip trip;
  private final UniformRandomProvider choices;
  private int station;
  private int chosen;
  private boolean over;
  private Network.@Nullable Transfer transfer;

  /** Counts the changes of plan. A timer that was set before the last one does nothing. */
  private int plan;

  Session(Sessions sessions, int client, Network network, SessionTally tally) {
    this.sessions = sessions;
    this.client = client;
    this.network = network;
    this.tally = tally;
    trip = sessions.trips().get(client);
    choices = random("choices");
  }

  abstract void begin();

  /** A transfer was cut by a change of station, or failed a while ago. */
  abstract void recover(Network.Transfer broken);

  /** The last call. It gets the transfer that was cut short, if any. */
  abstract void end(Network.@Nullable Transfer broken);

  final void awaitDeparture() {
    at(
        trip.startNanos(),
        () -> {
          visit(0);
          at(trip.endNanos(), this::leave);
          begin();
        });
  }

  final int station() {
    return station;
  }

  /** Each purpose has its own numbers, so that a client chooses the same under every scheme. */
  final UniformRandomProvider random(String purpose) {
    return Seeds.generator(Seeds.derive(Seeds.derive(sessions.seed(), purpose), client));
  }

  /** The next thing to view or download, given its number among the own or the shared ones. */
  final <T> T choose(IntFunction<T> own, IntFunction<T> shared) {
    if (choices.nextDouble() < sessions.ownShare()) {
      return own.apply(chosen++);
    }
    int count = sessions.catalogue().count();
    return shared.apply(
        RejectionInversionZipfSampler.of(choices, count, sessions.exponent()).sample() - 1);
  }

  final void get(Document document, Runnable done) {
    transfer =
        network.get(
            client,
            station,
            document,
            () -> {
              transfer = null;
              done.run();
            },
            () -> unlessInterrupted(sessions.retry().toNanos(), this::reconnect));
  }

  final void unlessInterrupted(long delayNanos, Runnable task) {
    int planned = plan;
    at(
        network.nanos() + delayNanos,
        () -> {
          if (plan == planned) {
            task.run();
          }
        });
  }

  /** Drops the transfer, or whatever the client was waiting to do. */
  final Network.@Nullable Transfer interrupt() {
    Network.Transfer broken = transfer;
    transfer = null;
    plan++;
    if (broken != null) {
      broken.cut();
    }
    return broken;
  }

  final void leave() {
    over = true;
    end(interrupt());
    tally.left();
  }

  /** Runs the task unless the client has left by then. */
  final void at(long timeNanos, Runnable task) {
    network.after(
        timeNanos - network.nanos(),
        () -> {
          if (!over) {
            task.run();
          }
        });
  }

  private void visit(int index) {
    station = trip.visits().get(index).station();
    tally.passed();
    reconnect();
    if (index + 1 < trip.visits().size()) {
      at(trip.startNanos() + trip.visits().get(index + 1).afterNanos(), () -> visit(index + 1));
    }
  }

  private void reconnect() {
    if (transfer != null) {
      plan++;
      transfer.cut();
      recover(transfer);
    }
  }
}
