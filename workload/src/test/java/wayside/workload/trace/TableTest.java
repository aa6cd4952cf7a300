package wayside.workload.trace;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static wayside.workload.trace.TraceTest.replay;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import wayside.workload.text.Cells;

class TableTest {
  private static final String CSV = "time,id,size\n1.5,A,10\n2.5,B,2000\n4.4,A,10\n";
  private static final List<String> REPLAY = List.of("0 c0 /A 10", "1 c0 /B 2000", "2 c0 /A 10");

  @TempDir Path folder;

  @Test
  void textIdsALongIdAndAHugeObjectAreExactOnEveryPass() throws IOException {
    String id = "x".repeat(2000);
    Path file = write("id,size\nA,1\nB,5368709120\nA,1\n" + id + "1,3\n" + id + "2,4\n");
    Trace trace = Trace.read(file);
    for (int i = 0; i < 2; i++) {
      assertThat(replay(trace))
          .containsExactly(
              "0 c0 /A 1",
              "1 c0 /B 5368709120",
              "2 c0 /A 1",
              "3 c0 /" + id + "1 3",
              "4 c0 /" + id + "2 4");
      List<String> numbered = new ArrayList<>();
      try (ObjectPass pass = new ObjectPass(TraceFile.of(file))) {
        while (pass.advance()) {
          numbered.add(pass.object() + ":" + pass.sizeBytes());
        }
      }
      assertThat(numbered).containsExactly("0:1", "1:5368709120", "0:1", "2:3", "3:4");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        CSV,
        "sep=;\nTIME;Id;Size (bytes)\n1,5;A;10\n2,5;B;2000,0\n4,4;A;10\n",
        "Requests, by hour,,\n,,\n\ntime,id,size\n1.5,A,10\n,,\n2.5,B,2E+03\n4.4,A,10,,\n,,\n",
        "\tsize\tnote\turl\tts\n0\t10\t\tA\t1.5\n1\t2000\ta, b\tB\t2.5\n2\t10\t\tA\t4.4\n",
        "\"time\", \"id\", \"size\"\n\"1,5\", \"A\", 10\n\"2,5\",B\u00a0,\"2000\"\n4.4, A ,10",
        "time,id,size\n1.5,A,10\ntime,id,size\n# a pause\n2.5,B,2000\n4.4,A,10\n",
        "1.5,A,10\n2.5,B,2000\n4.4,A,10\n",
        "1.5 A 10\n  2,5 \t B   2000\n4.4 A 10 \n",
        "# size id time\n10 A 1.5\n2000 B 2.5\n10 A 4.4\n",
        "time_ms|key|bytes\n1500|A|10\n2500|B|2000\n4400|A|10\n",
        "time,id,size\n1596254401500,A,10\n1596254402500,B,2000\n1596254404400,A,10\n",
        "1596254401500000000 A 10\n1596254402500000000 B 2000\n1596254404400000000 A 10\n",
        """
        time,id,size
        2020-08-01 00:00:01.5,A,10
        2020-08-01T02:00:02.5+02:00,B,2000
        2020/08/01 00:00:04.4Z,A,10
        """
      })
  void aTableIsTheSameHoweverItWasSaved(String table) throws IOException {
    for (String encoding : List.of("UTF-8", "UTF-16LE", "UTF-32LE")) {
      for (String text : List.of(table, "\ufeff" + table.replace("\n", "\r\n"))) {
        Path file = Files.write(folder.resolve("a"), text.getBytes(Charset.forName(encoding)));
        Trace trace = Trace.read(file);
        assertThat(replay(trace)).isEqualTo(REPLAY);
        assertThat(trace.warnings()).isEmpty();
      }
    }
  }

  @Test
  void columnsCanBePointedOutByHeadingOrNumber() throws IOException {
    String rows = "7,10,A,1500\n8,2000,B,2500\n9,10,A,4400\n";
    assertClean(rows, "size=2,id=3,time_ms=4");
    assertClean("n,Größe,was,wann\n" + rows, "size=2,id=3,time_ms=4");
    assertClean("n,Größe,was,wann\n" + rows, "size=Größe, ID=WAS, time_ms=4");
    assertClean("id,size,url,time\n" + rows, "id=url,time_ms=time");
    assertClean("user,size,url,time_ms\n" + rows, "client=none");
  }

  @Test
  void clientsMethodsAndStatusesAreReadWhereTheyAreGiven() throws IOException {
    Path file =
        write(
            """
            client,method,status,url,bytes
            jo,GET,200,"/a,""b\"\"",5
            jo,POST,200,/a,5
            jo,GET,404,/a,5
            jo,GET,200,/a,-
            ,get,hit,/b,6
            ,GET,200,/b,7
            ,GET,200,/b,6
            """);
    Trace trace = Trace.read(TraceFile.of(file), 2);
    assertThat(replay(trace))
        .containsExactly("0 jo /a,\"b\" 5", "1 c0 /b 6", "2 c1 /b 6", "3 c0 /b 6");
    assertThat(trace.skipped())
        .isEqualTo(Map.of("broken", 0L, "not_get", 1L, "not_200", 1L, "no_size", 1L));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2,\"C,10=quote",
        "2,5,7,10=cells",
        "2,C=cells",
        "2,,10=id is empty",
        "2,C,1.5=size '1.5'",
        "2,C,-4=size '-4'",
        "2,C,1e999999999=size",
        "01/02/2020 10:00,C,10=time '01/02/2020 10:00'"
      })
  void aBrokenRowCostsOnlyItselfAndIsNamed(String rowAndCause) throws IOException {
    String[] parts = rowAndCause.split("=", 2);
    Trace trace = Trace.read(write(CSV.replace("2.5,", parts[0] + "\n2.5,")));
    assertThat(replay(trace)).isEqualTo(REPLAY);
    assertThat(trace.warnings()).singleElement().asString().contains("line 3:", parts[1]);
  }

  @Test
  void aSpreadsheetsDaysAreNotSilentlyTakenForSeconds() throws IOException {
    Trace trace = Trace.read(write("time,id,size\n45293.4166,A,10\n45293.4167,A,10\n"));
    assertThat(trace.warnings()).singleElement().asString().contains("45293", "days");
  }

  @Test
  void whatIsAmbiguousIsRefusedWithTheCure() throws IOException {
    assertRefused("time;id;size\n1;A;10\n2;B;2.000\n", "'2.000' on line 3", "thousands");
    assertRefused("when,weight,what\n1,10,7\n", "'when,weight,what'", "--trace-columns");
    assertRefused("time,id\n1,A\n", "no size column", "--trace-columns");
    assertRefused("id,url,size\n1,/a,10\n", "more than one id", "--trace-columns");
    assertRefused("1,A,10,20\n", "not in a known format", "--trace-columns");
    assertRefused("time,id,size\n1.2.2020,A,10\n", "line 2", "'1.2.2020'");
    Path file = write(CSV);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> TraceFile.of(file, null, ColumnMap.parse("client=who")))
        .withMessageContaining("no client column");
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> Trace.read(TraceFile.of(file, TraceFormat.named("Squid"), ColumnMap.NONE), 1))
        .withMessageContaining("line 1: not Squid");
  }

  @Property(seed = "2", tries = 500)
  void damageToOneRowLeavesTheOthers(
      @ForAll @IntRange(max = 10) int at,
      @ForAll @StringLength(max = 5) @Chars({'"', ',', ' ', ':', 'e', '-', '9', '#', '\0'})
          String damage)
      throws IOException {
    String table = new StringBuilder(CSV).insert(CSV.indexOf("2.5") + at, damage).toString();
    RecordReader reader =
        new TraceTableReader(
            new BufferedInputStream(new ByteArrayInputStream(table.getBytes(UTF_8))),
            Cells.CSV_SEPARATORS,
            ColumnMap.NONE);
    List<String> targets = new ArrayList<>();
    try {
      for (TraceRecord entry = reader.next(); entry != null; entry = reader.next()) {
        if (entry instanceof TraceRecord.Access access) {
          targets.add(access.target());
        }
      }
      assertThat(targets).startsWith("/A").endsWith("/A").hasSizeBetween(2, 3);
    } catch (IOException refused) {
      assertThat(refused).hasMessageContaining("on line 3 is ambiguous");
    }
  }

  private void assertClean(String table, String columns) throws IOException {
    Trace trace = Trace.read(TraceFile.of(write(table), null, ColumnMap.parse(columns)), 1);
    assertThat(replay(trace)).isEqualTo(REPLAY);
    assertThat(trace.warnings()).isEmpty();
  }

  private void assertRefused(String table, String... words) throws IOException {
    Path file = write(table);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Trace.read(file))
        .withMessageContainingAll(words);
  }

  private Path write(String table) throws IOException {
    return Files.writeString(folder.resolve("a.csv"), table);
  }
}
