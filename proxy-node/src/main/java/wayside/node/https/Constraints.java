package wayside.node.https;

import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.ASN1OctetString;
import org.bouncycastle.asn1.DEROctetString;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralSubtree;
import org.bouncycastle.asn1.x509.NameConstraints;
import org.jspecify.annotations.Nullable;

/** A site certificate's name constraints (RFC 5280, section 4.2.1.10). */
final class Constraints {
  /** A kind of name that is not mentioned is permitted, so 0.0.0.0/0 and ::/0 are excluded. */
  private static final List<GeneralName> ALL_ADDRESSES =
      Stream.of(8, 32)
          .map(bytes -> new GeneralName(GeneralName.iPAddress, new DEROctetString(new byte[bytes])))
          .toList();

  private Constraints() {}

  static NameConstraints permitting(List<String> hosts) {
    return new NameConstraints(
        subtrees(hosts.stream().map(host -> new GeneralName(GeneralName.dNSName, host))),
        subtrees(ALL_ADDRESSES.stream()));
  }

  /** Throws an {@link IllegalArgumentException} unless they are of the kind that is made here. */
  static List<String> hostsOf(X509Certificate certificate) {
    Set<String> critical = certificate.getCriticalExtensionOIDs();
    if (critical == null || !critical.contains(Extension.nameConstraints.getId())) {
      throw new IllegalArgumentException(
          "the certificate has no critical name constraints, so it could speak for any host");
    }
    var constraints =
        NameConstraints.getInstance(
            extension(certificate, Extension.nameConstraints).orElseThrow());
    List<GeneralName> permitted = names(constraints.getPermittedSubtrees());
    if (permitted.isEmpty()
        || !permitted.stream().allMatch(Constraints::isHost)
        || !Set.copyOf(names(constraints.getExcludedSubtrees()))
            .equals(Set.copyOf(ALL_ADDRESSES))) {
      throw new IllegalArgumentException(
          "the name constraints must permit host names only, and exclude just all addresses");
    }
    return permitted.stream().map(n -> n.getName().toString().toLowerCase(Locale.ROOT)).toList();
  }

  static Optional<byte[]> extension(X509Certificate certificate, ASN1ObjectIdentifier id) {
    return Optional.ofNullable(certificate.getExtensionValue(id.getId()))
        .map(wrapped -> ASN1OctetString.getInstance(wrapped).getOctets());
  }

  private static boolean isHost(GeneralName name) {
    return name.getTagNo() == GeneralName.dNSName && HostNames.isName(name.getName().toString());
  }

  private static GeneralSubtree[] subtrees(Stream<GeneralName> names) {
    return names.map(GeneralSubtree::new).toArray(GeneralSubtree[]::new);
  }

  private static List<GeneralName> names(GeneralSubtree @Nullable [] subtrees) {
    return subtrees == null
        ? List.of()
        : Arrays.stream(subtrees).map(GeneralSubtree::getBase).toList();
  }
}
