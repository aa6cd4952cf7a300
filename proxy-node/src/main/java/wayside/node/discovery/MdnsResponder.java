package wayside.node.discovery;

import java.io.IOException;
import java.net.InetAddress;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import javax.jmdns.ServiceInfo;
import javax.jmdns.impl.DNSIncoming;
import javax.jmdns.impl.DNSOutgoing;
import javax.jmdns.impl.DNSQuestion;
import javax.jmdns.impl.DNSRecord;
import javax.jmdns.impl.JmDNSImpl;
import javax.jmdns.impl.constants.DNSConstants;
import javax.jmdns.impl.constants.DNSRecordClass;
import javax.jmdns.impl.constants.DNSRecordType;
import org.jspecify.annotations.Nullable;

/**
 * JmDNS on one interface, with no memory. Left to itself it keeps every record and type that anyone
 * multicasts, without bound, tells of each only once, and stops asking after a second.
 */
final class MdnsResponder extends JmDNSImpl {
  static final String NODES = "_wayside._tcp.local.";
  static final String APT_PROXIES = "_apt_proxy._tcp.local.";

  /** Null while the thread that JmDNS starts in its constructor is ahead of this class's. */
  private volatile @Nullable Consumer<ServiceInfo> onNode;

  private volatile long askedAtNanos = System.nanoTime();

  /** The name must be unique: it is never checked against those that were heard earlier. */
  MdnsResponder(InetAddress address, String name, Consumer<ServiceInfo> onNode) throws IOException {
    // An address with a name is not looked up, which can take many seconds with the uplink down.
    super(InetAddress.getByAddress(name, address.getAddress()), name);
    this.onNode = onNode;
  }

  /** Has all nodes announce themselves, to all. */
  void askForNodes() throws IOException {
    DNSOutgoing query = new DNSOutgoing(DNSConstants.FLAGS_QR_QUERY);
    query.addQuestion(
        DNSQuestion.newQuestion(NODES, DNSRecordType.TYPE_PTR, DNSRecordClass.CLASS_IN, false));
    askedAtNanos = System.nanoTime();
    send(query);
  }

  /** Since this node or another asked: one question serves all (RFC 6762, section 7.3). */
  long nanosSinceAsked() {
    return System.nanoTime() - askedAtNanos;
  }

  @Override
  public void startResponder(DNSIncoming query, InetAddress replyTo, int port) {
    if (replyTo.isMulticastAddress()
        && query.getQuestions().stream().anyMatch(asked -> asked.getKey().equals(NODES))) {
      askedAtNanos = System.nanoTime();
    }
    super.startResponder(query, replyTo, port);
  }

  @Override
  public void updateRecord(long now, DNSRecord record, Operation operation) {
    getCache().clear();
    Consumer<ServiceInfo> listener = onNode;
    if (listener != null && record instanceof DNSRecord.Text && record.getKey().endsWith(NODES)) {
      listener.accept(record.getServiceInfo());
    }
  }

  @Override
  public boolean registerServiceType(String type) {
    return List.of(NODES, APT_PROXIES).contains(type.toLowerCase(Locale.ROOT))
        && super.registerServiceType(type);
  }
}
