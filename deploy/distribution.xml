<?xml version="1.0" encoding="UTF-8"?>
<!-- Lays out target/mcptt. Maven runs this, and supplies the properties. -->
<project name="distribution">
  <property name="scripts" value="bin/mcptt deploy/kamailio/add-subscriber"/>

  <target name="lay-out">
    <!-- Files are deleted and made anew, never overwritten: a server may be running from them. -->
    <delete file="${project.build.directory}/mcptt.built"/>
    <delete dir="${distribution}/bin"/>
    <delete dir="${distribution}/lib"/>
    <delete dir="${distribution}/app"/>
    <delete dir="${distribution}/deploy"/>
    <delete dir="${distribution}/docs"/>

    <java classname="org.mcptt.deploy.trim.Trimmer" classpath="${project.build.outputDirectory}" fork="true"
          failonerror="true">
      <arg value="${org.wildfly:wildfly-dist:zip}"/>
      <arg value="${basedir}/wildfly-modules.txt"/>
      <arg value="${distribution}/wildfly"/>
    </java>
    <copy todir="${distribution}">
      <fileset dir="${basedir}/src/main/dist"/>
    </copy>
    <!-- At the same paths as in the checkout, so that the links between them hold. -->
    <copy todir="${distribution}">
      <fileset dir="${basedir}/..">
        <include name="README.md"/>
        <include name="docs/"/>
        <include name="deploy/Dockerfile"/>
        <include name="deploy/docker-compose.yml"/>
        <include name="deploy/compose/"/>
        <include name="deploy/grafana/"/>
        <include name="deploy/ims/"/>
        <include name="deploy/kamailio/"/>
        <include name="deploy/prometheus/"/>
        <include name="deploy/systemd/"/>
      </fileset>
    </copy>
    <chmod dir="${distribution}" includes="${scripts}" perm="755"/>
    <copy todir="${distribution}/lib" flatten="true">
      <file file="${project.build.directory}/${project.artifactId}-${project.version}.jar"/>
      <restrict>
        <path path="${libraries}"/>
        <name name="*.jar"/>
      </restrict>
    </copy>

    <!-- WildFly searches every jar of a WAR for annotations, which would triple the time of a start. It does not
         search a module, so the WAR's libraries become one. -->
    <property name="war" value="${org.mcptt:mcptt-server-app:war}"/>
    <property name="module" value="${distribution}/app/modules/org/mcptt/libraries/main"/>
    <unzip src="${war}" dest="${distribution}/app/mcptt.war">
      <patternset excludes="WEB-INF/lib/**"/>
    </unzip>
    <unzip src="${war}" dest="${module}">
      <patternset includes="WEB-INF/lib/*.jar"/>
      <flattenmapper/>
    </unzip>
    <pathconvert property="jars" pathsep="&#10;    ">
      <sort>
        <fileset dir="${module}" includes="*.jar"/>
      </sort>
      <regexpmapper from="([^/\\]+)$$" to="&lt;resource-root path=&quot;\1&quot;/&gt;"/>
    </pathconvert>
    <copy file="${basedir}/src/main/wildfly/module.xml" todir="${module}" encoding="UTF-8">
      <filterset>
        <filter token="JARS" value="${jars}"/>
      </filterset>
    </copy>
    <copy file="${basedir}/src/main/wildfly/jboss-deployment-structure.xml"
          todir="${distribution}/app/mcptt.war/WEB-INF"/>

    <!-- ./mcptt builds again when a source is newer than this. -->
    <touch file="${project.build.directory}/mcptt.built"/>
  </target>

  <target name="pack" if="archive">
    <tar destfile="${archive}" compression="gzip" longfile="posix">
      <tarfileset dir="${distribution}" prefix="mcptt" excludes="${scripts}"/>
      <tarfileset dir="${distribution}" prefix="mcptt" includes="${scripts}" filemode="755"/>
    </tar>
  </target>

  <target name="assemble" depends="lay-out,pack"/>
</project>
