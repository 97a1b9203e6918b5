# yaml-language-server: $schema=../schemas/scenario.schema.json
# One dongle hears two sensors and sweeps the band around them. `npm run demo` drives it, on the
# simulated radio of worlds/neighbourhood.yaml.
version: 1
unit: MHz

system:
  nodes: 1
  slotMs: 200
  receiverTypes:
    # 60 ms suits the simulated radio. For a real one, see `tuneplan drive --measure-settle`.
    - { id: dongle, preset: rtl-sdr, perNode: 1, dcGuard: 10 kHz, settle: 60 ms }

options:
  planLength: 10
  surveyStep: 250 kHz

# Each dwell is longer than the time between its sensor's messages, so every look holds one.
tracks:
  - { id: garden, every: 5 s, dwell: 800 ms, priority: 5, emitters: [{ band: [433.87, 433.97] }] }
  - id: greenhouse
    every: 5 s
    dwell: 1200 ms
    priority: 5
    emitters: [{ band: [434.37, 434.47] }]

surveys:
  - { id: 70cm, band: [430, 438], every: 4 s }
