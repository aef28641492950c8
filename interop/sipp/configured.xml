<?xml version="1.0" encoding="UTF-8"?>
<!-- A client that has logged on is told when to report its location. -->
<scenario name="take the location configuration">
  <recv request="MESSAGE">
    <action>
      <ereg regexp="sip:participating@mcptt.example.org" search_in="hdr" header="P-Asserted-Identity:" check_it="true" assign_to="seen"/>
      <ereg regexp="application/vnd.3gpp.mcptt-location-info.xml" search_in="body" check_it="true" assign_to="seen"/>
      <ereg regexp="PeriodicReport TriggerId=.period.>300" search_in="body" check_it="true" assign_to="seen"/>
    </action>
  </recv>
  <send><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:];tag=[pid]-[call_number]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0
  ]]></send>
  <Reference variables="seen"/>
</scenario>
