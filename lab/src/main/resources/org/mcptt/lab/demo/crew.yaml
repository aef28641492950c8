users:
  - id: sip:alice@mcptt.example.org
    name: Alice Example
    organisation: Example Fire
    allow: [emergency-group-call, cancel-group-emergency, activate-emergency-alert, cancel-emergency-alert]
  - {id: "sip:bob@mcptt.example.org", name: Bob Example, organisation: Example Fire, allow: [private-call-participation]}
  - id: sip:carol@mcptt.example.org
    name: Carol Example
    organisation: Example Fire
    allow: [private-call, manual-commencement]
    private-call-list: ["sip:bob@mcptt.example.org"]
groups:
  - id: sip:fire-1@mcptt.example.org
    name: Fire 1
    type: prearranged
    allow: [conference-state, emergency-call, emergency-alert]
    members:
      - {id: "sip:alice@mcptt.example.org", priority: 5}
      - {id: "sip:bob@mcptt.example.org", priority: 5}
      - {id: "sip:carol@mcptt.example.org", priority: 5}
  - id: sip:station@mcptt.example.org
    name: Station
    type: chat
    members:
      - {id: "sip:alice@mcptt.example.org"}
      - {id: "sip:bob@mcptt.example.org"}
      - {id: "sip:carol@mcptt.example.org"}
