<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>wayside</groupId>
    <artifactId>wayside-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>wayside-proxy-node</artifactId>
  <description>A live node: HTTP caching, the three listeners, peer transport and metrics</description>

  <dependencies>
    <dependency>
      <groupId>wayside</groupId>
      <artifactId>wayside-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-starter-webflux</artifactId>
      <!-- Unused. HTTP/3 alone would bring 12 MB of native code. -->
      <exclusions>
        <exclusion>
          <groupId>io.netty</groupId>
          <artifactId>netty-codec-http3</artifactId>
        </exclusion>
        <exclusion>
          <groupId>org.apache.logging.log4j</groupId>
          <artifactId>log4j-to-slf4j</artifactId>
        </exclusion>
        <exclusion>
          <groupId>org.yaml</groupId>
          <artifactId>snakeyaml</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-starter-actuator</artifactId>
      <exclusions>
        <exclusion>
          <groupId>org.springframework.boot</groupId>
          <artifactId>spring-boot-starter</artifactId>
        </exclusion>
        <exclusion>
          <groupId>io.micrometer</groupId>
          <artifactId>micrometer-jakarta9</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>io.netty</groupId>
      <artifactId>netty-codec-http2</artifactId>
    </dependency>
    <dependency>
      <groupId>io.netty</groupId>
      <artifactId>netty-transport-classes-epoll</artifactId>
    </dependency>
    <dependency>
      <groupId>org.bouncycastle</groupId>
      <artifactId>bcprov-jdk18on</artifactId>
      <version>1.87</version>
    </dependency>
    <dependency>
      <groupId>com.google.zxing</groupId>
      <artifactId>core</artifactId>
      <version>3.5.4</version>
    </dependency>
    <dependency>
      <groupId>io.micrometer</groupId>
      <artifactId>micrometer-registry-prometheus</artifactId>
    </dependency>
    <dependency>
      <groupId>org.jmdns</groupId>
      <artifactId>jmdns</artifactId>
      <version>3.6.5</version>
    </dependency>
    <dependency>
      <groupId>org.wiremock</groupId>
      <artifactId>wiremock-standalone</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>tools.jackson.dataformat</groupId>
      <artifactId>jackson-dataformat-yaml</artifactId>
    </dependency>
    <dependency>
      <groupId>org.seleniumhq.selenium</groupId>
      <artifactId>selenium-chrome-driver</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <profiles>
    <!-- Seeded Jazzer runs: mvn -Pfuzz -pl proxy-node -am test -DskipTests -->
    <profile>
      <id>fuzz</id>
      <properties>
        <fuzz.seed>1</fuzz.seed>
        <fuzz.runs>30000</fuzz.runs>
        <fuzz.peer.runs>10000</fuzz.peer.runs>
        <!-- Jazzer's hooks go no further either: the one for Unsafe throws in Netty's queues. -->
        <fuzz.classes>wayside.**:io.netty.handler.codec.http.**</fuzz.classes>
        <!-- An input that fails is saved in target/. -->
        <fuzz.arguments>-Xmx512m -classpath %classpath com.code_intelligence.jazzer.Jazzer
          --instrumentation_includes=${fuzz.classes} --custom_hook_includes=${fuzz.classes}
          -seed=${fuzz.seed} -runs=${fuzz.runs} -max_len=512 -len_control=0 -timeout=20 -verbosity=0
          -print_final_stats=1</fuzz.arguments>
        <fuzz.words>-dict=../src/test/fuzz/http.dict</fuzz.words>
      </properties>
      <dependencies>
        <dependency>
          <groupId>com.code-intelligence</groupId>
          <artifactId>jazzer</artifactId>
          <version>0.30.0</version>
          <scope>test</scope>
        </dependency>
      </dependencies>
      <build>
        <plugins>
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>exec-maven-plugin</artifactId>
            <version>3.6.4</version>
            <configuration>
              <executable>${java.home}/bin/java</executable>
              <classpathScope>test</classpathScope>
              <workingDirectory>${project.build.directory}</workingDirectory>
            </configuration>
            <executions>
              <execution>
                <id>fuzz-disk</id>
                <phase>test</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <commandlineArgs>${fuzz.arguments} --target_class=wayside.node.disk.FormatFuzzer</commandlineArgs>
                </configuration>
              </execution>
              <execution>
                <id>fuzz-peer</id>
                <phase>test</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <commandlineArgs>-XX:TieredStopAtLevel=1 -XX:+UseSerialGC ${fuzz.arguments} -runs=${fuzz.peer.runs} -dict=../src/test/fuzz/json.dict --target_class=wayside.node.peer.PeerFuzzer</commandlineArgs>
                </configuration>
              </execution>
              <execution>
                <id>fuzz-playlist</id>
                <phase>test</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <commandlineArgs>-XX:TieredStopAtLevel=1 -XX:+UseSerialGC ${fuzz.arguments} -runs=${fuzz.peer.runs} --target_class=wayside.node.playlist.PlaylistFuzzer</commandlineArgs>
                </configuration>
              </execution>
              <execution>
                <id>fuzz-rules</id>
                <phase>test</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <commandlineArgs>${fuzz.arguments} ${fuzz.words} --target_class=wayside.node.rules.FieldsFuzzer</commandlineArgs>
                </configuration>
              </execution>
              <execution>
                <id>fuzz-wire</id>
                <phase>test</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <commandlineArgs>${fuzz.arguments} ${fuzz.words} --target_class=wayside.node.wire.ParserFuzzer</commandlineArgs>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
