package wayside.node.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import javax.net.SocketFactory;

/** A client on one connection. */
public final class RawClient extends RawSocket {
  private RawClient(Socket socket) throws IOException {
    super(socket);
  }

  public static RawClient to(InetSocketAddress server) {
    return to(server, SocketFactory.getDefault());
  }

  public static RawClient to(InetSocketAddress server, SocketFactory sockets) {
    try {
      return new RawClient(sockets.createSocket(server.getAddress(), server.getPort()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A client on a connection that is already made, such as one inside a tunnel. */
  public static RawClient over(Socket socket) {
    try {
      return new RawClient(socket);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A client at a loopback address of its own, with a small window. */
  public static RawClient narrow(String address, InetSocketAddress server) {
    try {
      Socket socket = new Socket();
      socket.setReceiveBufferSize(4096);
      socket.bind(new InetSocketAddress(address, 0));
      socket.connect(server);
      return new RawClient(socket);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Sends a GET and reads the next response. */
  public RawMessage get(String target, String... fieldLines) {
    ask("GET", target, fieldLines);
    return read();
  }

  /** Sends an HTTP/1.1 request head. Host comes from the target unless it is among the lines. */
  public void ask(String method, String target, String... fieldLines) {
    send(request(method, target, fieldLines));
  }

  /** The head that {@link #ask} sends. */
  public static String request(String method, String target, String... fieldLines) {
    String line = method + " " + target + " HTTP/1.1";
    if (head(line, fieldLines).contains("\r\nHost:")) {
      return head(line, fieldLines);
    }
    String host = target.replaceFirst("^https?://", "").replaceFirst("(?s)[/?*].*", "");
    return head(line + "\r\nHost: " + (host.isEmpty() ? "localhost" : host), fieldLines);
  }
}
