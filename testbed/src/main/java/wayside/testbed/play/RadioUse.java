package wayside.testbed.play;

/**
 * What the stations of a shared channel spent after the warm-up, summed over all of them.
 *
 * @param joules above what idle radios take
 */
public record RadioUse(double airtimeSeconds, double joules) {}
