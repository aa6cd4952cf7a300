package wayside.cli;

import picocli.CommandLine.ITypeConverter;
import wayside.testbed.text.Units;

/** For a {@code long} option that is a size. Durations and positions convert by their type. */
final class SizeConverter implements ITypeConverter<Long> {
  @Override
  public Long convert(String text) {
    return Units.bytes(text);
  }
}
