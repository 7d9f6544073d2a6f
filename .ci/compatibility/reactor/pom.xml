<?xml version="1.0" encoding="UTF-8"?>
<!-- Not a module of Tandem. The compatibility step copies it, and fills in the path of the checkout. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>example</groupId>
  <artifactId>reactor</artifactId>
  <version>0</version>
  <packaging>pom</packaging>

  <modules>
    <module>CHECKOUT</module>
    <module>user</module>
  </modules>
</project>
