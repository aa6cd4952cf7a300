package wayside.testbed.sim;

/** How long frames take under 802.11a (IEEE 802.11, clause 17), at any one rate. */
record FrameTiming(long bitsPerSecond) {
  static final long SLOT_NANOS = 9_000;
  static final long SIFS_NANOS = 16_000;
  static final long DIFS_NANOS = SIFS_NANOS + 2 * SLOT_NANOS;

  /** What a packet of 1,500 bytes has room for, after IP and TCP with timestamps. */
  static final int PAYLOAD_BYTES = 1_448;

  /** IP and TCP, LLC, and the MAC header with its checksum. */
  private static final int OVERHEAD_BYTES = 52 + 8 + 28;

  private static final int ACK_BYTES = 14;
  private static final long PREAMBLE_NANOS = 20_000;
  private static final long SYMBOL_NANOS = 4_000;
  private static final int SERVICE_AND_TAIL_BITS = 22;
  private static final long LOWEST_RATE = 6_000_000;

  long dataNanos(long payloadBytes) {
    return nanos(payloadBytes + OVERHEAD_BYTES, bitsPerSecond);
  }

  /** Every station in range must understand it, so it goes at the lowest rate. */
  long broadcastNanos(long payloadBytes) {
    return nanos(payloadBytes + OVERHEAD_BYTES, Math.min(bitsPerSecond, LOWEST_RATE));
  }

  /** At the highest mandatory rate that is not above the data's: 6, 12 or 24 Mbit. */
  long ackNanos() {
    long multiple = Long.highestOneBit(Math.min(4, bitsPerSecond / LOWEST_RATE));
    return nanos(ACK_BYTES, multiple == 0 ? bitsPerSecond : multiple * LOWEST_RATE);
  }

  private static long nanos(long bytes, long rate) {
    double symbols = (SERVICE_AND_TAIL_BITS + 8.0 * bytes) * 1e9 / (double) (rate * SYMBOL_NANOS);
    return PREAMBLE_NANOS + SYMBOL_NANOS * (long) Math.ceil(symbols);
  }
}
