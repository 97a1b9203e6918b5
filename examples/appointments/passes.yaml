# One dongle records three satellite passes, and hears a weather sensor in between.
# The times are made up: take real ones from a program that predicts passes.
version: 1
unit: MHz
start: 2027-03-01T12:00Z
system:
  nodes: 1
  slotMs: 1000
  receiverTypes:
    - { id: dongle, preset: rtl-sdr, perNode: 1, settle: 150 ms }
tracks:
  - id: meteor
    emitters: [{ band: [137.84, 137.96] }]
    priority: 2
    at:
      - { from: 2027-03-01T14:02Z, for: 12 min }
      - { from: 2027-03-01T15:43Z, to: 2027-03-01T15:54Z }
  - id: iss
    emitters: [{ band: [145.79, 145.81] }]
    at: [{ from: 2027-03-01T14:10Z, for: 9 min }]
  - { id: weather, every: 5 min, dwell: 50 s, emitters: [{ band: [433.8, 434.0] }] }
