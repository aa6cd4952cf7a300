<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>wayside</groupId>
    <artifactId>wayside-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>wayside-testbed</artifactId>
  <description>Experiments: scenarios, the simulator, live meshes, models and reports</description>

  <dependencies>
    <dependency>
      <groupId>wayside</groupId>
      <artifactId>wayside-proxy-node</artifactId>
    </dependency>
    <dependency>
      <groupId>wayside</groupId>
      <artifactId>wayside-origin-server</artifactId>
    </dependency>
    <dependency>
      <groupId>wayside</groupId>
      <artifactId>wayside-load-generator</artifactId>
    </dependency>
    <dependency>
      <groupId>com.carrotsearch</groupId>
      <artifactId>hppc</artifactId>
    </dependency>
    <dependency>
      <groupId>org.hipparchus</groupId>
      <artifactId>hipparchus-core</artifactId>
    </dependency>
    <dependency>
      <groupId>tools.jackson.dataformat</groupId>
      <artifactId>jackson-dataformat-yaml</artifactId>
    </dependency>
    <dependency>
      <groupId>com.networknt</groupId>
      <artifactId>json-schema-validator</artifactId>
      <version>3.0.9</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
