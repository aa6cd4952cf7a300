package wayside.node.https;

import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import wayside.node.keys.SecretFiles;

/**
 * The keys and certificates in a file (RFC 7468). A fault is an {@link IllegalArgumentException}
 * with the file's name and line, which never quotes the file.
 */
record PemFile(Path path, List<Block> blocks) {
  static final String KEY = "PRIVATE KEY";
  static final String CERTIFICATE = "CERTIFICATE";

  private static final Pattern BEGIN = Pattern.compile("-----BEGIN ([A-Z0-9 ]{1,40})-----");
  private static final Pattern BASE64 = Pattern.compile("[A-Za-z0-9+/=]*");

  record Block(Path path, int line, String label, String base64) {
    X509Certificate certificate() {
      try {
        return decode(Base64.getDecoder().decode(base64));
      } catch (CertificateException | IllegalArgumentException e) {
        throw fault("the certificate is damaged; copy the file again");
      }
    }

    /** The key, which must be the one that the certificate is of. */
    PrivateKey keyOf(X509Certificate certificate, String whose) {
      try {
        var encoded = new PKCS8EncodedKeySpec(Base64.getDecoder().decode(base64));
        PrivateKey key = KeyFactory.getInstance("EC").generatePrivate(encoded);
        if (Issuer.isPair(key, certificate.getPublicKey())) {
          return key;
        }
      } catch (GeneralSecurityException | IllegalArgumentException e) {
        throw fault("the key is damaged, or is not an elliptic-curve key");
      }
      throw fault("the key does not match " + whose);
    }

    IllegalArgumentException fault(String what) {
      return PemFile.fault(path, line, what);
    }
  }

  static PemFile read(Path path) {
    List<String> lines = SecretFiles.read(path).lines().map(String::strip).toList();
    List<Block> blocks = new ArrayList<>();
    int next = 0;
    while (next < lines.size()) {
      String line = lines.get(next++);
      Matcher begin = BEGIN.matcher(line);
      if (begin.matches()) {
        int first = next;
        String label = begin.group(1);
        if (!label.equals(KEY) && !label.equals(CERTIFICATE)) {
          throw fault(path, first, "expected a CERTIFICATE or a PRIVATE KEY, not " + label);
        }
        while (next < lines.size() && BASE64.matcher(lines.get(next)).matches()) {
          next++;
        }
        if (next == lines.size()) {
          throw fault(path, first, "the file ends within this " + label + "; copy it again");
        }
        if (!lines.get(next).equals("-----END " + label + "-----")) {
          throw fault(path, next + 1, "expected Base64, or the END line of the " + label);
        }
        blocks.add(new Block(path, first, label, String.join("", lines.subList(first, next++))));
      } else if (line.contains("-----") && !line.startsWith("#")) {
        throw fault(path, next, "expected a line such as -----BEGIN CERTIFICATE-----");
      }
    }
    return new PemFile(path, blocks);
  }

  /** The blocks with a label, of which there must be just so many. */
  List<Block> exactly(int count, String label, String expectation) {
    List<Block> found = blocks.stream().filter(block -> block.label().equals(label)).toList();
    if (found.size() != count) {
      int line = found.size() > count ? found.get(count).line() : 1;
      throw fault(path, line, "found %d of %s, but %s".formatted(found.size(), label, expectation));
    }
    return found;
  }

  static String text(PrivateKey key) {
    return text(KEY, key.getEncoded());
  }

  static String text(X509Certificate certificate) {
    return text(CERTIFICATE, encode(certificate));
  }

  static byte[] encode(X509Certificate certificate) {
    try {
      return certificate.getEncoded();
    } catch (CertificateException e) {
      throw new IllegalStateException("a certificate that was decoded has an encoding", e);
    }
  }

  static X509Certificate decode(byte[] der) throws CertificateException {
    return (X509Certificate)
        CertificateFactory.getInstance("X.509").generateCertificate(new ByteArrayInputStream(der));
  }

  private static String text(String label, byte[] der) {
    String lines = Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(der);
    return "-----BEGIN " + label + "-----\n" + lines + "\n-----END " + label + "-----\n";
  }

  private static IllegalArgumentException fault(Path path, int line, String what) {
    return new IllegalArgumentException(path + ", line " + line + ": " + what);
  }
}
