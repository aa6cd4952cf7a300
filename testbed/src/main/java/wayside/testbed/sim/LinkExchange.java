package wayside.testbed.sim;

import org.jspecify.annotations.Nullable;
import wayside.testbed.play.Wire;

/** A request over one link, the neighbour's work, and the reply over the same link. */
abstract class LinkExchange implements Radio.Transfer, ResponseListener {
  private final Radio radio;
  private final SimStation from;
  private final SimStation to;
  private final ResponseListener listener;
  private boolean returning;
  private @Nullable SimResponse reply;

  LinkExchange(Radio radio, SimStation from, SimStation to, ResponseListener listener) {
    this.radio = radio;
    this.from = from;
    this.to = to;
    this.listener = listener;
  }

  /** What the neighbour does once the request has reached it. It tells this exchange the end. */
  abstract void workAt(SimStation neighbour);

  final void begin() {
    if (from.isOn()) {
      radio.carry(from.number, to.number, Wire.REQUEST_BYTES, this);
    }
  }

  /** The request or the reply has arrived. */
  @Override
  public final void run() {
    if (returning) {
      listener.ended(reply == null || !from.isOn() ? null : arrived(reply));
    } else if (to.isOn()) {
      workAt(to);
    } else {
      ended(null);
    }
  }

  @Override
  public final void ended(@Nullable SimResponse response) {
    if (!to.isOn() || !from.isOn()) {
      radio.fallSilent(this);
      return;
    }
    returning = true;
    reply = response;
    long bytes = response == null ? Wire.REQUEST_BYTES : Wire.HEAD_BYTES + response.bodyBytes();
    radio.carry(to.number, from.number, bytes, this);
  }

  @Override
  public final void lost() {
    listener.ended(null);
  }

  /** The pieces that follow a head cross the same link. */
  private SimResponse arrived(SimResponse sent) {
    SimBody.Source pieces = sent.body();
    return pieces == null
        ? sent.oneHopOn()
        : sent.oneHopOn()
            .withPieces(extent -> new LinkBody(radio, to, from, pieces, extent), sent.sender());
  }
}
