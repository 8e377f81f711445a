package io.echocast.feeds.webhooks;

import io.echocast.grid.InputException;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.Base64;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** The secrets and the symmetric signature of the Standard Webhooks specification. */
public final class WebhookSignature {
  private static final String PREFIX = "whsec_";
  private static final String ALGORITHM = "HmacSHA256";
  private static final SecureRandom RANDOM = new SecureRandom();

  private WebhookSignature() {}

  public static String newSecret() {
    byte[] key = new byte[32];
    RANDOM.nextBytes(key);
    return PREFIX + Base64.getEncoder().encodeToString(key);
  }

  /** Returns a secret if it is well formed. The refusal does not repeat it. */
  public static String check(String secret) {
    int bytes;
    try {
      bytes = secret.startsWith(PREFIX) ? key(secret).length : 0;
    } catch (IllegalArgumentException notBase64) {
      bytes = 0;
    }
    if (bytes < 16 || bytes > 64) {
      throw new InputException(
          "The secret must be whsec_ and then 16 to 64 bytes in Base64. Leave it out to have one made.");
    }
    return secret;
  }

  /** The value of the {@code webhook-signature} header. {@code timestamp} is in Unix seconds. */
  static String sign(String secret, String id, long timestamp, String body) {
    try {
      Mac mac = Mac.getInstance(ALGORITHM);
      mac.init(new SecretKeySpec(key(secret), ALGORITHM));
      byte[] digest =
          mac.doFinal((id + "." + timestamp + "." + body).getBytes(StandardCharsets.UTF_8));
      return "v1," + Base64.getEncoder().encodeToString(digest);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("Every Java runtime has " + ALGORITHM, e);
    }
  }

  private static byte[] key(String secret) {
    return Base64.getDecoder().decode(secret.substring(PREFIX.length()));
  }
}
