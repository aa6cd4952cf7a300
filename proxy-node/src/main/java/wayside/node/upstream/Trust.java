package wayside.node.upstream;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLException;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;
import wayside.node.http.ProxyError;
import wayside.node.http.Url;
import wayside.node.keys.MeshKey;

/** Whom a client believes: the certificate authorities of HTTPS origins, or the key of a mesh. */
public final class Trust {
  private static final int MAX_PEM_BYTES = 4 * 1024 * 1024;

  /** The runtime would keep 20,480 for a day, each with its server's certificates. */
  private static final int MAX_SESSIONS = 128;

  private static final Pattern PEM =
      Pattern.compile("-----BEGIN CERTIFICATE-----[^-]*(?:-----END CERTIFICATE-----)?");

  private final boolean system;
  private final List<X509Certificate> extra;
  private final @Nullable MeshKey meshKey;
  private @Nullable SslContext context;

  Trust(boolean system, List<X509Certificate> extra, @Nullable MeshKey meshKey) {
    this.system = system;
    this.extra = extra;
    this.meshKey = meshKey;
  }

  /** The authorities of the Java runtime. */
  public static Trust system() {
    return new Trust(true, List.of(), null);
  }

  /** For neighbours. With a key, every connection is mutual TLS, whatever its URL says. */
  public static Trust inMesh(@Nullable MeshKey key) {
    return new Trust(false, List.of(), key);
  }

  /**
   * These authorities and those in a PEM file.
   *
   * @throws IllegalArgumentException with one line that names the file and its fault
   */
  public Trust plus(Path pemFile) {
    List<X509Certificate> all = new ArrayList<>(extra);
    try (InputStream file = Files.newInputStream(pemFile)) {
      byte[] bytes = file.readNBytes(MAX_PEM_BYTES + 1);
      if (bytes.length > MAX_PEM_BYTES) {
        throw new IllegalArgumentException(pemFile + " is too large to be a list of certificates");
      }
      // PEM is ASCII, so without its zero bytes a file saved as UTF-16 reads the same.
      Matcher blocks = PEM.matcher(new String(bytes, ISO_8859_1).replace("\0", ""));
      CertificateFactory factory = CertificateFactory.getInstance("X.509");
      while (blocks.find()) {
        all.add(
            (X509Certificate)
                factory.generateCertificate(
                    new ByteArrayInputStream(blocks.group().getBytes(ISO_8859_1))));
      }
    } catch (IOException e) {
      throw new IllegalArgumentException(
          pemFile + (e instanceof NoSuchFileException ? " does not exist" : " cannot be read"), e);
    } catch (CertificateException e) {
      throw new IllegalArgumentException(pemFile + " has a damaged certificate", e);
    }
    if (all.size() == extra.size()) {
      throw new IllegalArgumentException(pemFile + " has no certificate in PEM form");
    }
    return new Trust(system, List.copyOf(all), meshKey);
  }

  boolean wantsTls(Url server) {
    return meshKey != null || server.scheme().equals("https");
  }

  /** Built at first use: it reads files and takes time, and many nodes never need it. */
  synchronized SslContext context() {
    if (meshKey != null) {
      return meshKey.calling();
    }
    if (context == null) {
      try {
        List<X509Certificate> authorities = new ArrayList<>(extra);
        if (system) {
          TrustManagerFactory runtime =
              TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
          runtime.init((KeyStore) null);
          authorities.addAll(
              List.of(((X509TrustManager) runtime.getTrustManagers()[0]).getAcceptedIssuers()));
        }
        if (authorities.isEmpty()) {
          throw new SSLException("no certificate authority is trusted");
        }
        context =
            SslContextBuilder.forClient()
                .trustManager(authorities)
                .endpointIdentificationAlgorithm("HTTPS")
                .sessionCacheSize(MAX_SESSIONS)
                .build();
      } catch (GeneralSecurityException | SSLException e) {
        throw new ProxyError(
            502, "proxy_configuration_error", "cannot set up TLS: " + e.getMessage());
      }
    }
    return context;
  }
}
