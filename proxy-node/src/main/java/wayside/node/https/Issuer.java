package wayside.node.https;

import java.io.IOException;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.MessageDigest;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.SecureRandom;
import java.security.Signature;
import java.security.cert.X509Certificate;
import java.security.spec.ECGenParameterSpec;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Date;
import java.util.HexFormat;
import java.util.List;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1Encoding;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERBitString;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.asn1.x509.AuthorityKeyIdentifier;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.ExtendedKeyUsage;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.ExtensionsGenerator;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.asn1.x509.SubjectKeyIdentifier;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;
import org.bouncycastle.asn1.x509.TBSCertificate;
import org.bouncycastle.asn1.x509.Time;
import org.bouncycastle.asn1.x509.V3TBSCertificateGenerator;
import org.bouncycastle.asn1.x9.X9ObjectIdentifiers;

/**
 * Signs the three kinds of certificate (RFC 5280). Bouncy Castle only encodes them: its provider
 * would cost a node many megabytes.
 */
final class Issuer {
  private static final String ALGORITHM = "SHA256withECDSA";
  private static final int MAX_COMMON_NAME = 64;
  private static final int KEY_ID_BYTES = 20;

  record Validity(Instant from, Instant until) {
    static Validity of(X509Certificate certificate) {
      return new Validity(
          certificate.getNotBefore().toInstant(), certificate.getNotAfter().toInstant());
    }
  }

  private record Field(ASN1ObjectIdentifier id, boolean critical, ASN1Encodable value) {}

  private final SecureRandom random = new SecureRandom();
  private final X500Principal name;
  private final byte[] keyId;
  private final PrivateKey key;

  Issuer(X509Certificate certificate, PrivateKey key) {
    this(certificate.getSubjectX500Principal(), keyId(certificate), key);
  }

  private Issuer(X500Principal name, byte[] keyId, PrivateKey key) {
    this.name = name;
    this.keyId = keyId;
    this.key = key;
  }

  static KeyPair newKey() {
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
      generator.initialize(new ECGenParameterSpec("secp256r1"));
      return generator.generateKeyPair();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("HTTPS needs Java's module jdk.crypto.ec", e);
    }
  }

  static boolean isPair(PrivateKey key, PublicKey other) throws GeneralSecurityException {
    Signature signature = Signature.getInstance(ALGORITHM);
    signature.initSign(key);
    byte[] signed = signature.sign();
    signature.initVerify(other);
    return signature.verify(signed);
  }

  static X509Certificate root(KeyPair pair, Validity validity) {
    X500Principal name = authorityName("root", pair.getPublic());
    return new Issuer(name, keyId(pair.getPublic()), pair.getPrivate())
        .sign(
            name,
            pair.getPublic(),
            validity,
            new Field(Extension.basicConstraints, true, new BasicConstraints(1)),
            usage(KeyUsage.keyCertSign | KeyUsage.cRLSign));
  }

  /** It can sign only for servers, only for these hosts, and for no further authority. */
  X509Certificate site(PublicKey subject, List<String> hosts, Validity validity) {
    return sign(
        authorityName("site", subject),
        subject,
        validity,
        new Field(Extension.basicConstraints, true, new BasicConstraints(0)),
        usage(KeyUsage.keyCertSign | KeyUsage.cRLSign),
        serversOnly(),
        new Field(Extension.nameConstraints, true, Constraints.permitting(hosts)));
  }

  X509Certificate leaf(PublicKey subject, String host, Validity validity) {
    var names = new GeneralNames(new GeneralName(GeneralName.dNSName, host));
    return sign(
        new X500Principal(
            (host.length() <= MAX_COMMON_NAME ? "CN=" + host + "," : "") + "O=Wayside"),
        subject,
        validity,
        new Field(Extension.basicConstraints, true, new BasicConstraints(false)),
        usage(KeyUsage.digitalSignature),
        serversOnly(),
        new Field(Extension.subjectAlternativeName, false, names));
  }

  private X509Certificate sign(
      X500Principal subjectName, PublicKey subject, Validity validity, Field... ofKind) {
    List<Field> fields = new ArrayList<>(List.of(ofKind));
    fields.add(
        new Field(Extension.subjectKeyIdentifier, false, new SubjectKeyIdentifier(keyId(subject))));
    fields.add(
        new Field(Extension.authorityKeyIdentifier, false, new AuthorityKeyIdentifier(keyId)));
    var algorithm = new AlgorithmIdentifier(X9ObjectIdentifiers.ecdsa_with_SHA256);
    var content = new V3TBSCertificateGenerator();
    // Firefox refuses two certificates with one serial number, even from different nodes.
    content.setSerialNumber(new ASN1Integer(new BigInteger(126, random).setBit(126)));
    content.setSignature(algorithm);
    content.setIssuer(X500Name.getInstance(name.getEncoded()));
    content.setSubject(X500Name.getInstance(subjectName.getEncoded()));
    content.setStartDate(new Time(Date.from(validity.from())));
    content.setEndDate(new Time(Date.from(validity.until())));
    content.setSubjectPublicKeyInfo(SubjectPublicKeyInfo.getInstance(subject.getEncoded()));
    try {
      var extensions = new ExtensionsGenerator();
      for (Field field : fields) {
        extensions.addExtension(field.id(), field.critical(), field.value());
      }
      content.setExtensions(extensions.generate());
      TBSCertificate unsigned = content.generateTBSCertificate();
      Signature signer = Signature.getInstance(ALGORITHM);
      signer.initSign(key);
      signer.update(unsigned.getEncoded(ASN1Encoding.DER));
      ASN1Encodable[] parts = {unsigned, algorithm, new DERBitString(signer.sign())};
      return PemFile.decode(new DERSequence(parts).getEncoded(ASN1Encoding.DER));
    } catch (GeneralSecurityException | IOException e) {
      throw new IllegalStateException("cannot sign a certificate: " + e.getMessage(), e);
    }
  }

  private static Field usage(int bits) {
    return new Field(Extension.keyUsage, true, new KeyUsage(bits));
  }

  private static Field serversOnly() {
    return new Field(
        Extension.extendedKeyUsage, false, new ExtendedKeyUsage(KeyPurposeId.id_kp_serverAuth));
  }

  /** Each has its own, so that a client which has met two of them cannot mix them up. */
  private static X500Principal authorityName(String kind, PublicKey key) {
    String mark = HexFormat.of().formatHex(keyId(key), 0, 4);
    return new X500Principal("CN=Wayside " + kind + " " + mark + ",O=Wayside");
  }

  private static byte[] keyId(X509Certificate certificate) {
    return Constraints.extension(certificate, Extension.subjectKeyIdentifier)
        .map(value -> SubjectKeyIdentifier.getInstance(value).getKeyIdentifier())
        .orElseGet(() -> keyId(certificate.getPublicKey()));
  }

  private static byte[] keyId(PublicKey key) {
    return Arrays.copyOf(sha256(key.getEncoded()), KEY_ID_BYTES);
  }

  static byte[] sha256(byte[] bytes) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(bytes);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every Java has SHA-256", e);
    }
  }
}
