package wayside.origin;

import static io.netty.handler.codec.http.HttpHeaderNames.IF_MATCH;
import static io.netty.handler.codec.http.HttpHeaderNames.IF_MODIFIED_SINCE;
import static io.netty.handler.codec.http.HttpHeaderNames.IF_NONE_MATCH;
import static io.netty.handler.codec.http.HttpHeaderNames.IF_RANGE;
import static io.netty.handler.codec.http.HttpHeaderNames.IF_UNMODIFIED_SINCE;
import static io.netty.handler.codec.http.HttpHeaderNames.RANGE;

import io.netty.handler.codec.DateFormatter;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Date;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The status and the part of a document that a request's conditions and range call for. */
record Selection(HttpResponseStatus status, long offset, long length) {
  private static final Pattern ONE_RANGE =
      Pattern.compile(
          "bytes=(?:([0-9]{1,40})-([0-9]{0,40})|-([0-9]{1,40}))", Pattern.CASE_INSENSITIVE);

  /** Follows the order of RFC 9110, section 13.2.2. */
  static Selection of(HttpHeaders request, Representation current, boolean rangesServed) {
    String tag = current.entityTag();
    if (request.contains(IF_MATCH)
        ? !lists(request.getAll(IF_MATCH), tag, tag)
        : changedSince(dateMillis(request, IF_UNMODIFIED_SINCE, Long.MAX_VALUE), current)) {
      return new Selection(HttpResponseStatus.PRECONDITION_FAILED, 0, 0);
    }
    if (request.contains(IF_NONE_MATCH)
        ? lists(request.getAll(IF_NONE_MATCH), tag, "W/" + tag)
        : !changedSince(dateMillis(request, IF_MODIFIED_SINCE, Long.MIN_VALUE), current)) {
      return new Selection(HttpResponseStatus.NOT_MODIFIED, 0, 0);
    }
    Matcher range = ONE_RANGE.matcher(request.get(RANGE, ""));
    return rangesServed && range.matches() && rangeApplies(request, current)
        ? part(range, current.sizeBytes())
        : whole(current.sizeBytes());
  }

  private static Selection whole(long size) {
    return new Selection(HttpResponseStatus.OK, 0, size);
  }

  private static Selection part(Matcher range, long size) {
    long first;
    long last = Long.MAX_VALUE;
    if (range.group(3) != null) {
      first = Math.max(size - number(range.group(3)), 0);
    } else {
      first = number(range.group(1));
      last = range.group(2).isEmpty() ? last : number(range.group(2));
    }
    if (last < first || size == 0) {
      return whole(size);
    }
    return first < size
        ? new Selection(
            HttpResponseStatus.PARTIAL_CONTENT, first, Math.min(last, size - 1) - first + 1)
        : new Selection(HttpResponseStatus.REQUESTED_RANGE_NOT_SATISFIABLE, 0, 0);
  }

  private static long number(String digits) {
    return new BigInteger(digits).min(BigInteger.valueOf(Long.MAX_VALUE)).longValueExact();
  }

  private static boolean rangeApplies(HttpHeaders request, Representation current) {
    String validator = request.get(IF_RANGE);
    return validator == null
        || validator.equals(current.entityTag())
        || (current.dateIsStrong()
            && dateMillis(request, IF_RANGE, Long.MIN_VALUE) == current.modified().toEpochMilli());
  }

  /** A field that is not a date counts as absent. */
  private static long dateMillis(HttpHeaders request, CharSequence field, long ifAbsent) {
    Date date = DateFormatter.parseHttpDate(request.get(field, ""));
    return date == null ? ifAbsent : date.toInstant().toEpochMilli();
  }

  private static boolean changedSince(long epochMillis, Representation current) {
    long modified = current.modified().toEpochMilli();
    return modified > epochMillis || (modified == epochMillis && !current.dateIsStrong());
  }

  /** Our tags hold no commas, so splitting at every comma cannot lose a match. */
  private static boolean lists(List<String> fields, String tag, String equivalent) {
    return fields.stream()
        .flatMap(field -> Arrays.stream(field.split(",")))
        .map(String::strip)
        .anyMatch(listed -> listed.equals("*") || listed.equals(tag) || listed.equals(equivalent));
  }
}
