<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>treadle</groupId>
  <artifactId>treadle-jvm</artifactId>
  <!-- These jars are versioned by the npm package that holds them. -->
  <version>0</version>
  <packaging>pom</packaging>

  <modules>
    <module>worker</module>
    <module>test-runner</module>
  </modules>

  <properties>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <!-- The jars are part of each Java task's fingerprint, so the same source must give the same bytes. -->
    <project.build.outputTimestamp>2020-01-01T00:00:00Z</project.build.outputTimestamp>
    <jars>${project.basedir}/../../jars</jars>
    <maven.test.skip>true</maven.test.skip>
  </properties>

  <build>
    <finalName>${project.artifactId}</finalName>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-compiler-plugin</artifactId>
          <version>3.14.1</version>
          <configuration>
            <showWarnings>true</showWarnings>
            <proc>none</proc>
            <compilerArgs>
              <arg>-Xlint:all</arg>
              <!-- Newer JDKs warn that release 8, which the test runner needs, is old. -->
              <arg>-Xlint:-options</arg>
              <arg>-Werror</arg>
            </compilerArgs>
          </configuration>
        </plugin>
        <plugin>
          <artifactId>maven-jar-plugin</artifactId>
          <version>3.4.2</version>
          <configuration>
            <outputDirectory>${jars}</outputDirectory>
          </configuration>
        </plugin>
        <plugin>
          <artifactId>maven-resources-plugin</artifactId>
          <version>3.3.1</version>
        </plugin>
        <plugin>
          <artifactId>maven-surefire-plugin</artifactId>
          <version>3.5.4</version>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>

  <profiles>
    <!-- mvn -Ptests test -->
    <profile>
      <id>tests</id>
      <properties>
        <maven.test.skip>false</maven.test.skip>
        <maven.compiler.testRelease>17</maven.compiler.testRelease>
        <surefire.excludedEnvironmentVariables>TREADLE_MIRROR</surefire.excludedEnvironmentVariables>
      </properties>
      <dependencies>
        <dependency>
          <groupId>org.junit.jupiter</groupId>
          <artifactId>junit-jupiter</artifactId>
          <version>5.10.0</version>
          <scope>test</scope>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
