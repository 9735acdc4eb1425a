<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>org.sqlrite.outside</groupId>
  <artifactId>outside</artifactId>
  <version>1</version>
  <description>A user's project, with no tie to this build but the installed driver. See ./check.</description>

  <dependencies>
    <dependency>
      <groupId>org.sqlrite</groupId>
      <artifactId>sqlrite-jdbc</artifactId>
      <version>0.2.0</version>
    </dependency>
    <dependency>
      <groupId>com.github.jsqlparser</groupId>
      <artifactId>jsqlparser</artifactId>
      <version>4.9</version>
    </dependency>
  </dependencies>
</project>
