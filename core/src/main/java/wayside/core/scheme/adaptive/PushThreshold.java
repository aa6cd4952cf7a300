package wayside.core.scheme.adaptive;

import wayside.core.station.Parameter;
import wayside.core.station.Tuning;

/** Whether a push is worth its bytes. The sender asks this, and the receiver asks again. */
record PushThreshold(double leastChance, double hitWorthBytes) {
  static PushThreshold of(Tuning tuning) {
    return new PushThreshold(
        tuning.number(Parameter.PUSH_CHANCE), tuning.number(Parameter.PUSH_WORTH));
  }

  /** A push that is used costs nothing, since the miss would have moved the same bytes. */
  boolean isGood(double chance, long sizeBytes) {
    return chance >= leastChance && chance * hitWorthBytes >= (1 - chance) * sizeBytes;
  }
}
