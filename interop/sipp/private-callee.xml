<?xml version="1.0" encoding="UTF-8"?>
<!-- A user gets a full-duplex private call with a key and no caller's name, rings, and answers with a key of their own. -->
<scenario name="answer a private call">
  <recv request="INVITE">
    <action>
      <ereg regexp="^ *Manual$" search_in="hdr" header="Answer-Mode:" check_it="true" assign_to="seen"/>
      <ereg regexp="session-type>private" search_in="body" check_it="true" assign_to="seen"/>
      <ereg regexp="calling-user-id[^/]*>sip:anonymous@anonymous.invalid" search_in="body" check_it="true" assign_to="seen"/>
      <ereg regexp="a=key-mgmt:mikey ARoFAQ[+]/AAAAAQ==[[:space:]]+m=audio" search_in="body" check_it="true" assign_to="seen"/>
      <ereg regexp="caller|m=application|resource-lists" search_in="msg" check_it_inverse="true" assign_to="seen"/>
      <ereg regexp="a=rtpmap:([0-9]+) AMR-WB/16000" search_in="body" check_it="true" assign_to="seen,type"/>
    </action>
  </recv>
  <send><![CDATA[
    SIP/2.0 180 Ringing
    [last_Via:]
    [last_From:]
    [last_To:];tag=[pid]-[call_number]
    [last_Call-ID:]
    [last_CSeq:]
    Contact: <sip:callee@[local_ip]:[local_port];transport=[transport]>;+g.3gpp.mcptt
    Content-Length: 0
  ]]></send>
  <pause milliseconds="200"/>
  <send retrans="4000"><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:];tag=[pid]-[call_number]
    [last_Call-ID:]
    [last_CSeq:]
    Contact: <sip:callee@[local_ip]:[local_port];transport=[transport]>;+g.3gpp.mcptt
    Content-Type: application/sdp
    Content-Length: [len]

    v=0
    o=- 2 2 IN IP4 [local_ip]
    s=-
    c=IN IP4 [local_ip]
    t=0 0
    a=key-mgmt:mikey ARoFAg+/AAAAAg==
    m=audio [media_port] RTP/AVP [$type]
    a=rtpmap:[$type] AMR-WB/16000
  ]]></send>
  <recv request="ACK"/>
  <recv request="BYE"/>
  <send><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0
  ]]></send>
  <Reference variables="seen"/>
</scenario>
