package wayside.node.recipe;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Locale;
import org.bouncycastle.jcajce.provider.digest.Blake2b;

/**
 * What a URL says that its whole body hashes to, with no content coding.
 *
 * @param hex in lower case
 */
public record ContentDigest(Algorithm algorithm, String hex) {
  public enum Algorithm {
    SHA256("SHA-256", 64),
    SHA512("SHA-512", 128),
    SHA1("SHA-1", 40),
    MD5("MD5", 32),
    BLAKE2B_256("BLAKE2B-256", 64);

    private final String standardName;
    final int hexDigits;

    Algorithm(String standardName, int hexDigits) {
      this.standardName = standardName;
      this.hexDigits = hexDigits;
    }

    /** As a recipe writes it. */
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  public MessageDigest newHasher() {
    try {
      return algorithm == Algorithm.BLAKE2B_256
          ? BouncyCastle.blake2b256()
          : MessageDigest.getInstance(algorithm.standardName);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("this Java has no " + algorithm.standardName, e);
    }
  }

  /** Whether this is the result of a hasher that was given the right body. */
  public boolean matches(byte[] hash) {
    return HexFormat.of().formatHex(hash).equals(hex);
  }

  @Override
  public String toString() {
    return algorithm + ":" + hex;
  }

  /** A class of its own, so that the library is loaded only when it is needed. */
  private static final class BouncyCastle {
    static MessageDigest blake2b256() {
      return new Blake2b.Blake2b256();
    }
  }
}
