<?xml version="1.0" encoding="UTF-8"?>
<configuration>
  <!-- Logback would report on itself to standard output, which is for results. -->
  <statusListener class="ch.qos.logback.core.status.NopStatusListener"/>

  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <!-- Control characters are blanked, so that a request cannot forge a line. -->
      <pattern>%d{HH:mm:ss} %-5level %replace(%msg){'\p{Cc}+', ' '}%n</pattern>
    </encoder>
  </appender>

  <logger name="wayside" level="${WAYSIDE_LOG_LEVEL:-INFO}"/>

  <!-- A failed start is reported by the command, in one line. -->
  <logger name="org.springframework.boot.SpringApplication" level="OFF"/>
  <logger name="org.springframework.boot.diagnostics" level="OFF"/>
  <logger name="org.springframework.context.annotation" level="ERROR"/>
  <logger name="org.springframework.boot.web.server.reactive.context" level="ERROR"/>

  <!-- Anybody on the network could fill the log with malformed packets. -->
  <logger name="javax.jmdns" level="OFF"/>

  <!-- It warns on a machine that has only loopback, where a random id does as well. -->
  <logger name="io.netty.util.internal.MacAddressUtil" level="ERROR"/>

  <root level="WARN">
    <appender-ref ref="stderr"/>
  </root>
</configuration>
