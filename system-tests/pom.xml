<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.mcptt</groupId>
    <artifactId>mcptt-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>mcptt-system-tests</artifactId>
  <description>Tests of the built distribution over real sockets.</description>

  <properties>
    <mcptt.forks>2</mcptt.forks>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.mcptt</groupId>
      <artifactId>mcptt-lab</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.mcptt</groupId>
      <artifactId>mcptt-test-support</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <!-- Not on the class path for its own sake: it has the distribution built first. -->
    <dependency>
      <groupId>org.mcptt</groupId>
      <artifactId>mcptt-deploy</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <!-- For its JDBC drivers, and H2's server. -->
    <dependency>
      <groupId>org.mcptt</groupId>
      <artifactId>mcptt-persistence</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.snakeyaml</groupId>
      <artifactId>snakeyaml-engine</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.seleniumhq.selenium</groupId>
      <artifactId>selenium-chrome-driver</artifactId>
      <version>4.53.0</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.awaitility</groupId>
      <artifactId>awaitility</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <skipIfEmpty>true</skipIfEmpty>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <configuration>
          <classesDirectory>${project.build.outputDirectory}</classesDirectory>
          <!-- So that TwoProcessesIT and SoakIT, the longest, do not come last with the other JVM idle. -->
          <runOrder>reversealphabetical</runOrder>
          <environmentVariables>
            <!-- The deploy module's tests start the same classes with verification on. -->
            <JAVA_OPTS>${brief.jvm} -XX:+UnlockDiagnosticVMOptions -XX:-BytecodeVerificationRemote</JAVA_OPTS>
          </environmentVariables>
          <!-- A class that it.test names belongs to only one of the executions. -->
          <failIfNoSpecifiedTests>false</failIfNoSpecifiedTests>
        </configuration>
        <executions>
          <!-- Most tests spend their time waiting, so two classes run at once, each in a JVM with its own servers. -->
          <execution>
            <id>side-by-side</id>
            <goals>
              <goal>integration-test</goal>
            </goals>
            <configuration>
              <excludedGroups>alone</excludedGroups>
              <forkCount>${mcptt.forks}</forkCount>
            </configuration>
          </execution>
          <!-- A class with @Tag("alone") measures time, and has the machine to itself. This verify judges both. -->
          <execution>
            <id>alone</id>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
            <configuration>
              <groups>alone</groups>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
