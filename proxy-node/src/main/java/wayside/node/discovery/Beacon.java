package wayside.node.discovery;

import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import javax.jmdns.ServiceInfo;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps some services announced at one address, also when its interface goes down and returns. */
final class Beacon {
  private static final Logger LOG = LoggerFactory.getLogger(Beacon.class);

  private static final long QUESTION_NANOS = Duration.ofSeconds(8).toNanos();

  /** A newcomer asks in every round at first, since a question or an answer may be lost. */
  private static final int EAGER_ROUNDS = 3;

  private final InetAddress address;
  private final String name;
  private final List<ServiceInfo> services;
  private final @Nullable Consumer<ServiceInfo> onNode;
  private @Nullable MdnsResponder responder;
  private int eagerRounds;
  private boolean failing;
  private boolean closed;

  /** With a listener, it also asks for the other nodes. */
  Beacon(
      InetAddress address,
      String name,
      List<ServiceInfo> services,
      @Nullable Consumer<ServiceInfo> onNode) {
    this.address = address;
    this.name = name;
    this.services = services;
    this.onNode = onNode;
  }

  /** One round, of about a second. */
  synchronized void tend() {
    if (closed) {
      return;
    }
    try {
      MdnsResponder running = responder;
      // JmDNS closes itself when it cannot send an answer.
      if (running == null || running.isCanceled() || running.isClosed()) {
        running = open();
      }
      if (onNode != null && (eagerRounds > 0 || running.nanosSinceAsked() >= QUESTION_NANOS)) {
        eagerRounds = Math.max(0, eagerRounds - 1);
        running.askForNodes();
      }
      failing = false;
    } catch (IOException | IllegalStateException e) {
      if (!failing) {
        LOG.warn("No multicast at {}: {}", NetUtil.toAddressString(address), e.getMessage());
      }
      failing = true;
    }
  }

  /** Takes the announcements back, which lasts some seconds. */
  synchronized void close() {
    closed = true;
    if (responder != null) {
      responder.close();
    }
  }

  private MdnsResponder open() throws IOException {
    MdnsResponder opened = new MdnsResponder(address, name, onNode == null ? node -> {} : onNode);
    responder = opened;
    eagerRounds = EAGER_ROUNDS;
    for (ServiceInfo service : services) {
      opened.registerService(service.clone());
    }
    return opened;
  }
}
