# "@D" stands for "@mcptt.example.org". Names.java has a constant for each entry.
users:
  - id: sip:alice@D
    name: Alice Example
    organisation: &brigade Example Fire & Rescue
    allow: &emergencies
      - emergency-group-call
      - imminent-peril-call
      - activate-emergency-alert
      - cancel-group-emergency
      - cancel-imminent-peril
      - cancel-emergency-alert
  - {id: "sip:bob@D", name: Bob Example, organisation: *brigade, allow: *emergencies}
  - {id: "sip:carol@D", name: Carol Example, organisation: *brigade, allow: [emergency-group-call, imminent-peril-call]}
  - {id: "sip:dave@D", name: Dave Example}
  - {id: "sip:dispatcher@D", allow: all}
  - {id: "sip:observer@D"}
  - {id: "sip:outsider@D"}
  - {id: "sip:implicit@D", implicit-affiliations: ["sip:fire@D"]}
  - {id: "sip:limited@D", max-clients: 1, max-affiliations: 2, max-calls: 1, barred-calls: [chat]}
  - id: sip:leader@D
    organisation: *brigade
    max-affiliations: 1
    allow: [emergency-group-call, activate-emergency-alert, cancel-group-emergency]
  - id: sip:dedicated@D
    allow: *emergencies
    emergency-group: sip:no-alerts-prearranged@D
    imminent-peril-group: sip:no-alerts-chat@D
    alert-group: sip:no-alerts-chat@D
  # The users of private calls.
  - {id: "sip:chief@D", organisation: *brigade, allow: all}
  - {id: "sip:nurse@D", organisation: *brigade, allow: all}
  - {id: "sip:pilot@D", allow: all}
  - {id: "sip:trainee@D", allow: [private-call, private-call-participation], private-call-list: ["sip:nurse@D", "sip:medic@D"]}
  - id: sip:runner@D
    allow:
      - private-call
      - private-call-participation
      - request-first-to-answer-call
      - request-remote-initiated-ambient-listening
      - emergency-private-call
    private-call-list: ["sip:nurse@D"]
    incoming-private-call-list: ["sip:chief@D"]
    max-private-calls: 1
  # The users of other implementations' sample messages.
  - {id: "tel:+12025550101", allow: [private-call, manual-commencement], private-call-list: ["tel:+12025550102"]}
  - {id: "tel:+12025550102", allow: [private-call-participation]}
  - {id: "sip:12025550103@ims.mnc001.mcc001.3gppnetwork.org"}
functional-aliases:
  - {id: "sip:commander@D", name: Incident commander, users: ["sip:chief@D", "sip:pilot@D"], take-over: true, may-call: ["sip:surgeon@D"]}
  - {id: "sip:medic@D", users: ["sip:nurse@D", "sip:pilot@D"], max-activations: 2}
  - {id: "sip:surgeon@D", users: ["sip:nurse@D"], may-be-called-by: ["sip:commander@D"]}
groups:
  - {id: "sip:ward@D", type: prearranged, members: [{id: "sip:chief@D"}, {id: "sip:nurse@D"}, {id: "sip:pilot@D"}]}
  - id: sip:fire@D
    type: prearranged
    allow: [conference-state]
    members:
      - {id: "sip:alice@D", priority: 5}
      - {id: "sip:bob@D", priority: 5}
      - {id: "sip:carol@D", priority: 5}
      - {id: "sip:dave@D", priority: 5}
      - {id: "sip:dispatcher@D", priority: 255}
      - {id: "sip:observer@D", receive-only: true, may-initiate: false}
      - {id: "sip:implicit@D"}
      - {id: "sip:limited@D"}
  - id: sip:station@D
    type: chat
    allow: [conference-state]
    members: [{id: "sip:alice@D"}, {id: "sip:bob@D"}, {id: "sip:carol@D"}, {id: "sip:limited@D"}]
  - id: sip:pair@D
    type: prearranged
    max-participants: 2
    members: [{id: "sip:alice@D"}, {id: "sip:bob@D"}, {id: "sip:carol@D"}, {id: "sip:limited@D"}]
  - id: sip:disabled@D
    type: prearranged
    disabled: true
    members: [{id: "sip:alice@D"}, {id: "sip:bob@D"}]
  - id: sip:waits@D
    type: prearranged
    required-timeout: 30s
    members: [{id: "sip:alice@D"}, {id: "sip:bob@D"}, {id: "sip:carol@D", required: true}]
  - id: sip:proceeds@D
    type: prearranged
    required-timeout: 1s
    members: [{id: "sip:alice@D"}, {id: "sip:bob@D"}, {id: "sip:carol@D", required: true}]
  - id: sip:abandons@D
    type: prearranged
    required-timeout: 1s
    proceed-without-required: false
    members: [{id: "sip:alice@D"}, {id: "sip:bob@D"}, {id: "sip:carol@D", required: true}]
  - id: sip:brief@D
    type: prearranged
    max-duration: 3s
    members: [{id: "sip:alice@D"}, {id: "sip:bob@D"}]
  - id: sip:quiet@D
    type: prearranged
    hang-time: 1s
    members: [{id: "sip:alice@D"}, {id: "sip:bob@D"}]
  - id: sip:dual@D
    type: prearranged
    dual-floor: true
    members: [{id: "sip:alice@D"}, {id: "sip:carol@D"}, {id: "sip:dispatcher@D", priority: 255}]
  - id: sip:multi@D
    type: prearranged
    max-talkers: 2
    members:
      - {id: "sip:alice@D", multi-talker: true, priority: 5}
      - {id: "sip:bob@D", multi-talker: true}
      - {id: "sip:carol@D", multi-talker: true}
      - {id: "sip:dave@D"}
      - {id: "sip:dispatcher@D", multi-talker: true, priority: 255}
  - id: sip:led@D
    type: prearranged
    ends-with-initiator: true
    members: [{id: "sip:alice@D"}, {id: "sip:bob@D"}, {id: "sip:carol@D"}]
  - id: sip:cut-in@D
    type: prearranged
    audio-cut-in: true
    members: [{id: "sip:alice@D"}, {id: "sip:bob@D"}]
  # Each group for emergencies is there once for each kind of call, as Kind.java expects.
  - &rescue
    id: sip:rescue-prearranged@D
    type: prearranged
    allow: all
    members: &crew
      - {id: "sip:alice@D", priority: 5}
      - {id: "sip:bob@D", priority: 5}
      - {id: "sip:carol@D", priority: 5}
      - {id: "sip:dave@D", priority: 5}
      - {id: "sip:leader@D", priority: 5}
      - {id: "sip:dedicated@D", priority: 5}
      - {id: "sip:dispatcher@D", priority: 255}
  - {<<: *rescue, id: "sip:rescue-chat@D", type: chat}
  - &routine
    id: sip:routine-prearranged@D
    type: prearranged
    members: *crew
  - {<<: *routine, id: "sip:routine-chat@D", type: chat}
  - &no-alerts
    id: sip:no-alerts-prearranged@D
    type: prearranged
    allow: [emergency-call, imminent-peril-call]
    members: *crew
  - {<<: *no-alerts, id: "sip:no-alerts-chat@D", type: chat}
  - &preconfigured
    id: sip:preconfigured-prearranged@D
    type: prearranged
    allow: all
    preconfigured-only: true
    members: *crew
  - {<<: *preconfigured, id: "sip:preconfigured-chat@D", type: chat}
  - &brief
    id: sip:brief-prearranged@D
    type: prearranged
    allow: all
    max-duration: 3s
    members: *crew
  - {<<: *brief, id: "sip:brief-chat@D", type: chat}
  - &small
    id: sip:small-prearranged@D
    type: prearranged
    allow: all
    max-participants: 3
    members:
      - {id: "sip:alice@D", priority: 0}
      - {id: "sip:bob@D", priority: 5}
      - {id: "sip:dave@D", priority: 1}
      - {id: "sip:carol@D", priority: 5}
  - {<<: *small, id: "sip:small-chat@D", type: chat}
  - id: sip:waits-prearranged@D
    type: prearranged
    allow: all
    required-timeout: 30s
    members: [{id: "sip:alice@D"}, {id: "sip:bob@D"}, {id: "sip:carol@D", required: true}]
  # The groups of the sample messages.
  - id: tel:g101
    type: prearranged
    allow: [conference-state]
    members: [{id: "sip:alice@D"}, {id: "sip:bob@D"}, {id: "tel:+12025550101"}]
  - id: sip:DEMO_group@ims.mnc001.mcc001.3gppnetwork.org
    type: prearranged
    members: [{id: "sip:bob@D"}, {id: "sip:12025550103@ims.mnc001.mcc001.3gppnetwork.org"}]
