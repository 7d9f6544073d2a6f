<?xml version="1.0" encoding="UTF-8"?>
<!-- A user's project, with only the dependency that docs/java-api.md gives. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>example</groupId>
  <artifactId>library-user</artifactId>
  <version>0</version>
  <packaging>pom</packaging>

  <dependencies>
    <dependency>
      <groupId>dev.tandem</groupId>
      <artifactId>tandem</artifactId>
      <version>${tandem.version}</version>
    </dependency>
  </dependencies>
</project>
