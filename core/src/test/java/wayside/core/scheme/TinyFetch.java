package wayside.core.scheme;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.Consumer;
import wayside.core.message.NodeId;
import wayside.core.miss.DocumentRequest;
import wayside.core.miss.Fetch;
import wayside.core.station.Passing;
import wayside.core.station.Routes.Route;
import wayside.core.store.Copy;

/** A fetch at one station. */
final class TinyFetch extends Fetch<TinyFetch.Reply> {
  /** A document as it crosses a link. The source is null for the origin, as in {@link Passing}. */
  record Reply(Copy copy, Passing.Source source) {
    Reply after(int hops) {
      return new Reply(
          new Copy(copy.id(), copy.sizeBytes(), copy.expiresAtNanos(), copy.hops() + hops), source);
    }
  }

  private final TinyNode node;
  private final DocumentRequest request;
  private final Consumer<Reply> answered;

  /** Calls back once, with null if the request is declined or fails. */
  TinyFetch(TinyNode node, DocumentRequest request, Consumer<Reply> answered) {
    super(node.missPath, request);
    this.node = node;
    this.request = request;
    this.answered = answered;
  }

  @Override
  protected void askStation(Route route, DocumentRequest onward, Attempt attempt) {

    node.fetch(
        route.via(),
        onward,
        reply -> {
          if (reply == null) {
            attempt.fail();
          } else if (attempt.accept()) {
            deliver(reply, route.via());
          }
        });
  }

  @Override
  protected void giveUp() {
    Route toGateway = node.profile.gateway() ? null : node.routes.toGateway();
    Reply reply = request.mustBeAnswered() ? node.fromOrigin(request.id()) : null;
    if (reply == null) {
      end(null);
    } else {
      deliver(reply, toGateway == null ? null : toGateway.via());
    }
  }

  @Override
  protected void afterWait(Reply reply) {
    end(reply);
  }

  private void deliver(Reply reply, NodeId from) {
    node.offer(reply, from, request.trail());
    end(reply);
  }

  private void end(Reply reply) {
    answer(reply);
    release(reply);
  }

  void answer(Reply reply) {
    assertThat(node.openMisses.remove(this)).as("the fetch has not ended before").isTrue();
    answered.accept(reply);
  }
}
