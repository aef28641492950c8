<location-info xmlns="urn:3gpp:ns:mcpttLocationInfo:1.0">
  <Configuration>
    <TriggeringCriteria>
      <CellChange><AnyCellChange TriggerId="cell"/></CellChange>
    </TriggeringCriteria>
  </Configuration>
</location-info>
