package wayside.node.https;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.KeyPair;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import wayside.node.https.Issuer.Validity;
import wayside.node.https.PemFile.Block;
import wayside.node.keys.SecretFiles;

/** The operator's directory with root.pem, root.key and site.pem. */
public final class CaDirectory {
  /** They all travel in each handshake, and Java's clients take a chain of up to 32 KB. */
  private static final int MAX_HOSTS = 100;

  private static final Duration ROOT_LIFE = Duration.ofDays(7305);

  /** With the backdating, less than the 825 days that Apple's systems allow a leaf. */
  private static final Duration SITE_LIFE = Duration.ofDays(820);

  /** For clients whose clocks are behind. */
  private static final Duration BACKDATING = Duration.ofDays(2);

  private final Path directory;

  public CaDirectory(Path directory) {
    this.directory = directory;
  }

  public Path rootCertificate() {
    return directory.resolve("root.pem");
  }

  public Path rootKey() {
    return directory.resolve("root.key");
  }

  public Path site() {
    return directory.resolve("site.pem");
  }

  public boolean hasRoot() {
    return Files.exists(rootCertificate());
  }

  /**
   * Writes a new site.pem, for the hosts of the last one with these changes, and makes the root if
   * there is none. Bad input is an {@link IllegalArgumentException}, and then nothing is written.
   */
  public SiteCa issue(List<String> added, List<String> dropped, Instant now) throws IOException {
    if (Files.isRegularFile(directory)) {
      throw new NotDirectoryException(directory.toString());
    }
    SiteCa last = Files.exists(site()) ? SiteCa.read(site()) : null;
    List<String> hosts = change(last == null ? List.of() : last.hosts(), added, dropped);
    if (!hasRoot()) {
      if (last != null || Files.exists(rootKey())) {
        throw new IllegalArgumentException(
            rootCertificate()
                + " is missing; put it back (it is the last certificate in any site.pem), or"
                + " start anew in an empty directory");
      }
      makeRoot(now);
    }
    Block block = only(rootCertificate(), PemFile.CERTIFICATE);
    X509Certificate root = block.certificate();
    Validity ofRoot = Validity.of(root);
    if (now.isBefore(ofRoot.from()) || now.isAfter(ofRoot.until())) {
      throw block.fault(
          "the root is valid from %s to %s, but this machine's clock says %s"
              .formatted(ofRoot.from(), ofRoot.until(), now));
    }
    if (Files.notExists(rootKey())) {
      throw new IllegalArgumentException(
          rootKey()
              + " is missing, and only it can sign for root.pem; put it back, or start anew in"
              + " an empty directory and give every client the new root");
    }
    var key = only(rootKey(), PemFile.KEY).keyOf(root, rootCertificate().toString());
    KeyPair pair = Issuer.newKey();
    Instant end = Collections.min(List.of(now.plus(SITE_LIFE), ofRoot.until()));
    X509Certificate site =
        new Issuer(root, key)
            .site(pair.getPublic(), hosts, new Validity(now.minus(BACKDATING), end));
    SecretFiles.replace(
        site(),
        "# Wayside site certificate, its key, and the root's certificate. Keep it secret.\n"
            + PemFile.text(site)
            + PemFile.text(pair.getPrivate())
            + PemFile.text(root));
    return SiteCa.read(site());
  }

  private void makeRoot(Instant now) throws IOException {
    KeyPair pair = Issuer.newKey();
    var root = Issuer.root(pair, new Validity(now.minus(BACKDATING), now.plus(ROOT_LIFE)));
    Files.createDirectories(directory);
    // This fails if the file exists, so two commands at once cannot make half a root each.
    SecretFiles.create(
        rootKey(),
        "# Wayside root key. Keep it secret, and off the nodes.\n"
            + PemFile.text(pair.getPrivate()));
    try {
      SecretFiles.replace(rootCertificate(), PemFile.text(root));
    } catch (IOException e) {
      Files.delete(rootKey());
      throw e;
    }
    Files.setPosixFilePermissions(rootCertificate(), PosixFilePermissions.fromString("rw-r--r--"));
  }

  private static Block only(Path file, String label) {
    return PemFile.read(file).exactly(1, label, "this file should have one").get(0);
  }

  private static List<String> change(List<String> last, List<String> added, List<String> dropped) {
    NavigableSet<String> hosts = new TreeSet<>(last);
    List<String> gone = dropped.stream().map(HostNames::parse).toList();
    for (String host : gone) {
      if (!last.contains(host)) {
        throw new IllegalArgumentException("cannot drop " + host + ": the hosts are " + last);
      }
      hosts.remove(host);
    }
    added.stream().map(HostNames::parse).forEach(hosts::add);
    for (String host : gone) {
      for (String kept : hosts) {
        if (HostNames.isWithin(host, kept)) {
          throw new IllegalArgumentException("cannot drop " + host + ": " + kept + " covers it");
        }
      }
    }
    if (hosts.isEmpty()) {
      throw new IllegalArgumentException("name at least one host, with --for");
    }
    if (hosts.size() > MAX_HOSTS) {
      throw new IllegalArgumentException(
          "at most " + MAX_HOSTS + " hosts; a domain covers its subdomains too");
    }
    return List.copyOf(hosts);
  }
}
