package wayside.testbed.sim;

import java.util.function.LongConsumer;

/** The origin's bytes, as they cross a gateway's uplink. */
final class UplinkBody implements SimBody {
  private final Radio radio;
  private final SimStation gateway;
  private long position;

  UplinkBody(Radio radio, SimStation gateway, long start) {
    this.radio = radio;
    this.gateway = gateway;
    this.position = start;
  }

  @Override
  public void read(long limit, LongConsumer reached) {
    long bytes = gateway.isOn() ? limit - position : 0;
    position = limit;
    radio.pieceDown(gateway.number, bytes, () -> reached.accept(gateway.isOn() ? limit : BROKEN));
  }
}
