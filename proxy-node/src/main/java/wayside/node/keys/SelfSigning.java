package wayside.node.keys;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.SecureRandom;
import java.security.Signature;
import java.util.HexFormat;
import java.util.stream.Stream;

/**
 * Writes the one kind of certificate that a mesh needs (RFC 5280, section 4.1). Java has no API for
 * that, and Bouncy Castle would add megabytes to every keyed node's memory.
 */
final class SelfSigning {
  static final String ALGORITHM = "SHA256withECDSA";

  private static final int INTEGER = 0x02;
  private static final int BIT_STRING = 0x03;
  private static final int OCTET_STRING = 0x04;
  private static final int OBJECT_ID = 0x06;
  private static final int UTF8_STRING = 0x0C;
  private static final int UTC_TIME = 0x17;
  private static final int GENERALIZED_TIME = 0x18;
  private static final int SEQUENCE = 0x30;
  private static final int SET = 0x31;
  private static final int DNS_NAME = 0x82;
  private static final int VERSION = 0xA0;
  private static final int EXTENSIONS = 0xA3;

  private static final String ECDSA_WITH_SHA256 = "2a8648ce3d040302";
  private static final String COMMON_NAME = "550403";
  private static final String SUBJECT_ALT_NAME = "551d11";

  private SelfSigning() {}

  /**
   * A certificate in DER.
   *
   * @param from as YYMMDDHHMMSSZ, for 1950 to 2049
   * @param until as YYYYMMDDHHMMSSZ
   */
  static byte[] certificate(KeyPair pair, String host, String from, String until)
      throws GeneralSecurityException {
    byte[] algorithm = der(SEQUENCE, id(ECDSA_WITH_SHA256));
    byte[] name = der(SEQUENCE, der(SET, der(SEQUENCE, id(COMMON_NAME), text(UTF8_STRING, host))));
    byte[] hosts = der(OCTET_STRING, der(SEQUENCE, text(DNS_NAME, host)));
    byte[] content =
        der(
            SEQUENCE,
            der(VERSION, der(INTEGER, new byte[] {2})),
            der(INTEGER, new BigInteger(64, new SecureRandom()).setBit(64).toByteArray()),
            algorithm,
            name,
            der(SEQUENCE, text(UTC_TIME, from), text(GENERALIZED_TIME, until)),
            name,
            pair.getPublic().getEncoded(),
            der(EXTENSIONS, der(SEQUENCE, der(SEQUENCE, id(SUBJECT_ALT_NAME), hosts))));
    Signature signer = Signature.getInstance(ALGORITHM);
    signer.initSign(pair.getPrivate());
    signer.update(content);
    byte[] noUnusedBits = {0};
    return der(SEQUENCE, content, algorithm, der(BIT_STRING, noUnusedBits, signer.sign()));
  }

  private static byte[] id(String hex) {
    return der(OBJECT_ID, HexFormat.of().parseHex(hex));
  }

  private static byte[] text(int tag, String text) {
    return der(tag, text.getBytes(US_ASCII));
  }

  /** A tag, a length of less than 64 KB in its shortest form, and the parts. */
  private static byte[] der(int tag, byte[]... parts) {
    int length = Stream.of(parts).mapToInt(part -> part.length).sum();
    ByteArrayOutputStream value = new ByteArrayOutputStream();
    value.write(tag);
    if (length > 0xFF) {
      value.write(0x82);
      value.write(length >> 8);
    } else if (length > 0x7F) {
      value.write(0x81);
    }
    value.write(length);
    Stream.of(parts).forEach(value::writeBytes);
    return value.toByteArray();
  }
}
