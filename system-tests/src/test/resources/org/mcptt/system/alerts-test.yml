# For promtool.
rule_files: [alerts.yml]
evaluation_interval: 30s
tests:
  - name: all is well for two minutes, and then everything goes wrong
    interval: 1m
    input_series:
      - {series: 'up{job="mcptt"}', values: 1 1 1 0 0}
      - {series: mcptt_store_up, values: 1 1 1 0 0}
      - {series: 'mcptt_alarm{id="database"}', values: 0 0 0 1 1}
      - {series: mcptt_journal_lost_total, values: 3 3 3 4 4}
      - {series: mcptt_task_failures_total, values: 2 2 2 2 2}
      - {series: mcptt_sip_failures_total, values: 0 0 0 1 1}
      - {series: 'mcptt_emergencies{state="emergency"}', values: 0 0 0 1 1}
      - {series: 'mcptt_emergencies{state="imminent-peril"}', values: 1 1 1 1 1}
      - {series: mcptt_alerts, values: 0 0 0 2 2}
    promql_expr_test:
      - {expr: ALERTS, eval_time: 2m, exp_samples: []}
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 4m
        exp_samples:
          - {labels: '{alertname="McpttServerDown"}', value: 1}
          - {labels: '{alertname="McpttEmergencyInProgress"}', value: 1}
          - {labels: '{alertname="McpttEmergencyAlertOpen"}', value: 1}
          - {labels: '{alertname="McpttEmergencyNotStored"}', value: 1}
          - {labels: '{alertname="McpttTaskFailed"}', value: 1}
          - {labels: '{alertname="McpttDatabaseDown"}', value: 1}

  - name: a database that is slow enough to come and go
    interval: 10s
    input_series:
      - {series: mcptt_store_up, values: 1 0 1 0 1 0 1 0 1 0 1 0 1 0 1 0 1 0 1}
      - {series: 'mcptt_alarm{id="database"}', values: 1+0x18}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 3m
        exp_samples: [{labels: '{alertname="McpttDatabaseBehind"}', value: 1}]

  - name: each alarm has its turn, two minutes long, and fires its own alert and no other
    interval: 2m
    input_series:
      - {series: mcptt_store_up, values: 1+0x16}
      - {series: 'mcptt_alarm{id="database"}', values: 0+0x0 1 0+0x14}
      - {series: 'mcptt_alarm{id="journal"}', values: 0+0x1 1 0+0x13}
      - {series: 'mcptt_alarm{id="core-link"}', values: 0+0x2 1 0+0x12}
      - {series: 'mcptt_alarm{id="core-unreachable"}', values: 0+0x3 1 0+0x11}
      - {series: 'mcptt_alarm{id="partner-link"}', values: 0+0x4 1 0+0x10}
      - {series: 'mcptt_alarm{id="node-missing"}', values: 0+0x5 1 0+0x9}
      - {series: 'mcptt_alarm{id="overload"}', values: 0+0x6 1 0+0x8}
      - {series: 'mcptt_alarm{id="media-ports-low"}', values: 0+0x7 1 0+0x7}
      - {series: 'mcptt_alarm{id="media-ports-exhausted"}', values: 0+0x8 1 0+0x6}
      - {series: 'mcptt_alarm{id="certificate-expiring"}', values: 0+0x9 1 0+0x5}
      - {series: 'mcptt_alarm{id="certificate-expired"}', values: 0+0x10 1 0+0x4}
      - {series: 'mcptt_alarm{id="key-expiring"}', values: 0+0x11 1 0+0x3}
      - {series: 'mcptt_alarm{id="key-expired"}', values: 0+0x12 1 0+0x2}
      - {series: 'mcptt_alarm{id="keys-stale"}', values: 0+0x13 1 0+0x1}
      - {series: 'mcptt_alarm{id="keys-missing"}', values: 0+0x14 1 0+0x0}
    promql_expr_test:
      - {expr: ALERTS, eval_time: 1m, exp_samples: []}
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 3m
        exp_samples: [{labels: '{alertname="McpttDatabaseBehind"}', value: 1}]
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 5m
        exp_samples: [{labels: '{alertname="McpttJournalAtRisk"}', value: 1}]
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 7m
        exp_samples: [{labels: '{alertname="McpttCoreLinkDown"}', value: 1}]
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 9m
        exp_samples: [{labels: '{alertname="McpttCoreUnreachable"}', value: 1}]
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 11m
        exp_samples: [{labels: '{alertname="McpttPartnerLinkDown"}', value: 1}]
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 13m
        exp_samples: [{labels: '{alertname="McpttNodeMissing"}', value: 1}]
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 15m
        exp_samples: [{labels: '{alertname="McpttOverloaded"}', value: 1}]
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 17m
        exp_samples: [{labels: '{alertname="McpttMediaPortsLow"}', value: 1}]
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 19m
        exp_samples: [{labels: '{alertname="McpttMediaPortsExhausted"}', value: 1}]
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 21m
        exp_samples: [{labels: '{alertname="McpttCertificateExpiring"}', value: 1}]
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 23m
        exp_samples: [{labels: '{alertname="McpttCertificateExpired"}', value: 1}]
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 25m
        exp_samples: [{labels: '{alertname="McpttTokenKeyExpiring"}', value: 1}]
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 27m
        exp_samples: [{labels: '{alertname="McpttTokenKeyExpired"}', value: 1}]
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 29m
        exp_samples: [{labels: '{alertname="McpttTokenKeysStale"}', value: 1}]
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 31m
        exp_samples: [{labels: '{alertname="McpttTokenKeysMissing"}', value: 1}]
      - {expr: ALERTS, eval_time: 33m, exp_samples: []}

  - name: of 200 a minute, one is slow on the first server and 20 are on the second
    interval: 1m
    input_series:
      - {series: 'mcptt_floor_grant_seconds_bucket{instance="quick", le="0.01"}', values: 0+199x10}
      - {series: 'mcptt_floor_grant_seconds_bucket{instance="quick", le="0.3"}', values: 0+200x10}
      - {series: 'mcptt_floor_grant_seconds_bucket{instance="quick", le="+Inf"}', values: 0+200x10}
      - {series: 'mcptt_floor_grant_seconds_bucket{instance="slow", le="0.01"}', values: 0+180x10}
      - {series: 'mcptt_floor_grant_seconds_bucket{instance="slow", le="0.3"}', values: 0+200x10}
      - {series: 'mcptt_floor_grant_seconds_bucket{instance="slow", le="+Inf"}', values: 0+200x10}
      - {series: 'mcptt_call_setup_seconds_bucket{instance="quick", le="0.5"}', values: 0+199x10}
      - {series: 'mcptt_call_setup_seconds_bucket{instance="quick", le="5.0"}', values: 0+200x10}
      - {series: 'mcptt_call_setup_seconds_bucket{instance="quick", le="+Inf"}', values: 0+200x10}
      - {series: 'mcptt_call_setup_seconds_bucket{instance="slow", le="0.5"}', values: 0+180x10}
      - {series: 'mcptt_call_setup_seconds_bucket{instance="slow", le="5.0"}', values: 0+200x10}
      - {series: 'mcptt_call_setup_seconds_bucket{instance="slow", le="+Inf"}', values: 0+200x10}
    promql_expr_test:
      - {expr: 'ALERTS{alertstate="firing"}', eval_time: 4m, exp_samples: []}
      - expr: count by (alertname, instance) (ALERTS{alertstate="firing"})
        eval_time: 9m
        exp_samples:
          - {labels: '{alertname="McpttFloorGrantsSlow", instance="slow"}', value: 1}
          - {labels: '{alertname="McpttCallSetUpSlow", instance="slow"}', value: 1}
