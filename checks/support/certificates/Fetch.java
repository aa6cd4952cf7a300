import java.io.FileInputStream;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.URI;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** Fetch ROOT.pem URL [PROXY:PORT] prints the body, and trusts only that root. */
final class Fetch {
  public static void main(String[] args) throws Exception {
    KeyStore roots = KeyStore.getInstance("JKS");
    roots.load(null, null);
    try (InputStream root = new FileInputStream(args[0])) {
      roots.setCertificateEntry(
          "root", CertificateFactory.getInstance("X.509").generateCertificate(root));
    }
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(roots);
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(null, trust.getTrustManagers(), null);
    HttpsURLConnection.setDefaultSSLSocketFactory(tls.getSocketFactory());

    Proxy proxy = Proxy.NO_PROXY;
    if (args.length > 2) {
      URI node = URI.create("http://" + args[2]);
      proxy = new Proxy(Proxy.Type.HTTP, new InetSocketAddress(node.getHost(), node.getPort()));
    }
    URI.create(args[1]).toURL().openConnection(proxy).getInputStream().transferTo(System.out);
  }
}
