<?xml version="1.0" encoding="UTF-8"?>
<!-- WildFly with CDI, JAX-RS and one HTTP listener. It has no management interface. The launcher sets the properties. -->
<server xmlns="urn:jboss:domain:20.0">
  <extensions>
    <extension module="org.jboss.as.ee"/>
    <extension module="org.jboss.as.jaxrs"/>
    <extension module="org.jboss.as.naming"/>
    <extension module="org.jboss.as.weld"/>
    <extension module="org.wildfly.extension.io"/>
    <extension module="org.wildfly.extension.undertow"/>
  </extensions>
  <profile>
    <subsystem xmlns="urn:jboss:domain:ee:6.0"/>
    <subsystem xmlns="urn:jboss:domain:io:4.0" default-worker="default">
      <worker name="default" io-threads="1" task-max-threads="16"/>
    </subsystem>
    <subsystem xmlns="urn:jboss:domain:jaxrs:5.0"/>
    <subsystem xmlns="urn:jboss:domain:naming:2.0"/>
    <subsystem xmlns="urn:jboss:domain:undertow:14.0" default-virtual-host="default-host"
               default-servlet-container="default" default-server="default-server">
      <byte-buffer-pool name="default"/>
      <buffer-cache name="default"/>
      <server name="default-server">
        <!-- Each route limits its own body. This is well above the largest, since a refusal here names no cause. -->
        <http-listener name="default" socket-binding="http" max-connections="1000" max-header-size="32768"
                       max-post-size="268435456" no-request-timeout="60000" request-parse-timeout="30000"
                       tcp-keep-alive="true"/>
        <host name="default-host" default-web-module="mcptt.war" default-response-code="503"/>
      </server>
      <servlet-container name="default" stack-trace-on-error="none"/>
    </subsystem>
    <subsystem xmlns="urn:jboss:domain:weld:5.0" require-bean-descriptor="true" thread-pool-size="1"/>
  </profile>
  <interfaces>
    <interface name="public">
      <inet-address value="${mcptt.http.address}"/>
    </interface>
  </interfaces>
  <socket-binding-group name="sockets" default-interface="public">
    <socket-binding name="http" port="${mcptt.http.port}"/>
  </socket-binding-group>
  <deployments>
    <deployment name="mcptt.war" runtime-name="mcptt.war">
      <fs-exploded path="../app/mcptt.war" relative-to="jboss.home.dir"/>
    </deployment>
  </deployments>
</server>
