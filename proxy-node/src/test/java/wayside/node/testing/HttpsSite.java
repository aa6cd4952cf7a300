package wayside.node.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import wayside.node.NodeSettings;

/**
 * A site's authority for localhost, and a certificate of their own for the origins there.
 *
 * @param client trusts the site's root, and nothing else
 */
public record HttpsSite(TestCa ca, SSLContext client, SelfSigned origins, Path originsPem) {
  public static final String HOST = "localhost";

  public static HttpsSite in(Path folder) throws Exception {
    TestCa ca = TestCa.in(folder.resolve("ca"), HOST);
    SelfSigned origins = SelfSigned.forName("dns:" + HOST, folder);
    Path pem = Files.writeString(folder.resolve("origins.pem"), origins.pem());
    return new HttpsSite(ca, ca.clientContext(), origins, pem);
  }

  public static String authority(RawOrigin origin) {
    return HOST + ":" + origin.port();
  }

  public static String url(RawOrigin origin, String target) {
    return "https://" + authority(origin) + target;
  }

  public RawOrigin origin(RawOrigin.Script script) {
    return RawOrigin.start(origins.sockets(), script);
  }

  /** Has a node intercept, and trust the origins. */
  public NodeSettings serving(NodeSettings settings, RawOrigin... servers) {
    return settings
        .siteCa(ca.sitePem())
        .trust(originsPem)
        .tunnelPorts(Arrays.stream(servers).map(RawOrigin::port).collect(Collectors.toSet()));
  }

  /** An HTTP/1.1 client on an intercepted connection. The lines go on the CONNECT. */
  public RawClient connect(LiveNode node, RawOrigin origin, String... fieldLines) {
    return RawClient.over(
        secure(tunnel(node.node().clientAddress(), authority(origin), fieldLines), client));
  }

  /** A GET on an intercepted connection of its own. */
  public RawMessage get(LiveNode node, RawOrigin origin, String target, String... fieldLines) {
    String[] lines = Arrays.copyOf(fieldLines, fieldLines.length + 1);
    lines[fieldLines.length] = "Host: " + authority(origin);
    try (RawClient connection = connect(node, origin)) {
      return connection.get(target, lines);
    }
  }

  /** A connection whose CONNECT has been answered with a 200, of which no more has been read. */
  public static Socket tunnel(InetSocketAddress proxy, String authority, String... fieldLines) {
    try {
      Socket socket = new Socket(proxy.getAddress(), proxy.getPort());
      socket.setSoTimeout((int) RawSocket.PATIENCE.toMillis());
      socket.setTcpNoDelay(true);
      socket
          .getOutputStream()
          .write(RawClient.request("CONNECT", authority, fieldLines).getBytes(ISO_8859_1));
      InputStream input = socket.getInputStream();
      StringBuilder head = new StringBuilder();
      while (head.indexOf("\r\n\r\n") < 0) {
        int next = input.read();
        assertThat(next).as("after %s", head).isNotNegative();
        head.append((char) next);
      }
      assertThat(head).startsWith("HTTP/1.1 200 ");
      return socket;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Makes the handshake with localhost, offering these protocols. */
  public static SSLSocket secure(Socket tunnel, SSLContext trust, String... protocols) {
    try {
      SSLSocket tls =
          (SSLSocket) trust.getSocketFactory().createSocket(tunnel, HOST, tunnel.getPort(), true);
      SSLParameters parameters = tls.getSSLParameters();
      parameters.setEndpointIdentificationAlgorithm("HTTPS");
      parameters.setApplicationProtocols(protocols);
      tls.setSSLParameters(parameters);
      tls.startHandshake();
      return tls;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
