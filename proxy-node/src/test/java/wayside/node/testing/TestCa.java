package wayside.node.testing;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.time.Instant;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import wayside.node.https.CaDirectory;

/** What {@code wayside ca} makes, and a client that trusts its root. */
public record TestCa(Path sitePem, Path rootPem) {
  /** The folder is a test's temporary one. */
  public static TestCa in(Path folder, String... hosts) {
    return madeAt(Instant.now(), folder, hosts);
  }

  public static TestCa madeAt(Instant time, Path folder, String... hosts) {
    CaDirectory directory = new CaDirectory(folder);
    try {
      directory.issue(List.of(hosts), List.of(), time);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new TestCa(directory.site(), directory.rootCertificate());
  }

  /** Trusts the root and nothing else. */
  public SSLContext clientContext() {
    try (InputStream root = Files.newInputStream(rootPem)) {
      KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
      store.load(null, null);
      store.setCertificateEntry(
          "root", CertificateFactory.getInstance("X.509").generateCertificate(root));
      TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
      trust.init(store);
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, trust.getTrustManagers(), null);
      return context;
    } catch (IOException | GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }
}
