# Alert rules for servers that Prometheus scrapes as the job mcptt. Each runbook is a path in the distribution.
groups:
  - name: mcptt
    rules:
      - alert: McpttServerDown
        expr: up{job="mcptt"} == 0
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: The server does not answer.
          runbook: docs/runbook.md#mcpttserverdown
      - alert: McpttEmergencyInProgress
        expr: mcptt_emergencies{state="emergency"} > 0
        labels: {severity: critical}
        annotations:
          summary: A group is in emergency.
          runbook: docs/runbook.md#mcpttemergencyinprogress
      - alert: McpttEmergencyAlertOpen
        expr: mcptt_alerts > 0
        labels: {severity: critical}
        annotations:
          summary: A user has raised an emergency alert.
          runbook: docs/runbook.md#mcpttemergencyalertopen
      - alert: McpttEmergencyNotStored
        expr: increase(mcptt_journal_lost_total[10m]) > 0
        labels: {severity: critical}
        annotations:
          summary: An emergency change will never be whole in the database.
          runbook: docs/runbook.md#mcpttemergencynotstored
      - alert: McpttTaskFailed
        expr: increase(mcptt_task_failures_total[10m]) + increase(mcptt_sip_failures_total[10m]) > 0
        labels: {severity: warning}
        annotations:
          summary: A task ended in an exception. The log has it.
          runbook: docs/runbook.md#mcptttaskfailed
      - alert: McpttFloorGrantsSlow
        expr: histogram_quantile(0.99, sum by (job, instance, le) (rate(mcptt_floor_grant_seconds_bucket[5m]))) > 0.05
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: One floor grant in a hundred takes over 50 ms.
          runbook: docs/runbook.md#mcpttfloorgrantsslow
      - alert: McpttCallSetUpSlow
        expr: histogram_quantile(0.95, sum by (job, instance, le) (rate(mcptt_call_setup_seconds_bucket[5m]))) > 1
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: One call in twenty takes over 1 s to set up.
          runbook: docs/runbook.md#mcpttcallsetupslow
      - alert: McpttDatabaseDown
        expr: mcptt_store_up == 0
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: The database does not answer, so log-ons and affiliations fail.
          runbook: docs/runbook.md#database

      # The server steadies its own alarms, so only the first, which one late commit raises, has to last.
      - alert: McpttDatabaseBehind
        expr: mcptt_alarm{id="database"} == 1 unless ignoring (id) max_over_time(mcptt_store_up[30s]) == 0
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: The database is late, and emergency changes go to the journal.
          runbook: docs/runbook.md#database
      - alert: McpttJournalAtRisk
        expr: mcptt_alarm{id="journal"} == 1
        labels: {severity: critical}
        annotations:
          summary: A crash now would lose emergency state.
          runbook: docs/runbook.md#journal
      - alert: McpttCoreLinkDown
        expr: mcptt_alarm{id="core-link"} == 1
        labels: {severity: warning}
        annotations:
          summary: A SIP core is down, and requests go to the others.
          runbook: docs/runbook.md#core-link
      - alert: McpttCoreUnreachable
        expr: mcptt_alarm{id="core-unreachable"} == 1
        labels: {severity: critical}
        annotations:
          summary: No SIP core answers, so radios cannot call or be called.
          runbook: docs/runbook.md#core-unreachable
      - alert: McpttPartnerLinkDown
        expr: mcptt_alarm{id="partner-link"} == 1
        labels: {severity: warning}
        annotations:
          summary: A partner server is down, so its groups are out of reach.
          runbook: docs/runbook.md#partner-link
      - alert: McpttNodeMissing
        expr: mcptt_alarm{id="node-missing"} == 1
        labels: {severity: warning}
        annotations:
          summary: A node of the cluster is not in touch.
          runbook: docs/runbook.md#node-missing
      - alert: McpttOverloaded
        expr: mcptt_alarm{id="overload"} == 1
        labels: {severity: warning}
        annotations:
          summary: Work waits too long, or the heap is nearly full.
          runbook: docs/runbook.md#overload
      - alert: McpttMediaPortsLow
        expr: mcptt_alarm{id="media-ports-low"} == 1
        labels: {severity: info}
        annotations:
          summary: Four fifths of the media ports are in use.
          runbook: docs/runbook.md#media-ports-low
      - alert: McpttMediaPortsExhausted
        expr: mcptt_alarm{id="media-ports-exhausted"} == 1
        labels: {severity: critical}
        annotations:
          summary: No media port is free, so new calls are refused.
          runbook: docs/runbook.md#media-ports-exhausted
      - alert: McpttCertificateExpiring
        expr: mcptt_alarm{id="certificate-expiring"} == 1
        labels: {severity: info}
        annotations:
          summary: A certificate of SIP over TLS expires soon.
          runbook: docs/runbook.md#certificate-expiring
      - alert: McpttCertificateExpired
        expr: mcptt_alarm{id="certificate-expired"} == 1
        labels: {severity: critical}
        annotations:
          summary: A certificate of SIP over TLS is not valid.
          runbook: docs/runbook.md#certificate-expired
      - alert: McpttTokenKeyExpiring
        expr: mcptt_alarm{id="key-expiring"} == 1
        labels: {severity: info}
        annotations:
          summary: A key of the identity server expires soon.
          runbook: docs/runbook.md#key-expiring
      - alert: McpttTokenKeyExpired
        expr: mcptt_alarm{id="key-expired"} == 1
        labels: {severity: warning}
        annotations:
          summary: Every key of the identity server has expired.
          runbook: docs/runbook.md#key-expired
      - alert: McpttTokenKeysStale
        expr: mcptt_alarm{id="keys-stale"} == 1
        labels: {severity: info}
        annotations:
          summary: The keys of the identity server cannot be loaded again.
          runbook: docs/runbook.md#keys-stale
      - alert: McpttTokenKeysMissing
        expr: mcptt_alarm{id="keys-missing"} == 1
        labels: {severity: warning}
        annotations:
          summary: No key of the identity server is known, so no radio can log on.
          runbook: docs/runbook.md#keys-missing
