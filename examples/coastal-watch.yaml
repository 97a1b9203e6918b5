# yaml-language-server: $schema=../schemas/scenario.schema.json
# Three masts along a coast locate ships and aircraft by the signals that they send.
version: 1
unit: MHz # for every number below that has no unit of its own

system:
  nodes: 3
  slotMs: 20
  receiverTypes:
    - id: L
      range: [950, 3200]
      perNode: 1
      shapes:
        - width: [5, 120] # one band, of any width in this span
    - id: X
      range: [8500, 9900]
      perNode: [2, 1, 1] # the first mast has a spare
      tuningStep: 250 kHz
      shapes:
        - width: [10, 100]
        - bands: [[-160, -60], [60, 160]] # or two at once, as offsets from the centre

options:
  planLength: 12
  surveyStep: 10

# A track is measured when every node hears one of its emitters in the same slot.
# A rate is looks per slot: 0.1 is every tenth slot, or five times a second.
tracks:
  - id: airliner
    rate: 0.2
    priority: 3 # the last to go short under overload
    emitters:
      - { band: [1086, 1094], maxBandwidth: 20 } # a wider band would drown it
  - id: ferry
    rate: 0.1
    emitters: # either radar will do
      - band: [3040, 3060]
      - band: [9400, 9420]
  - id: tanker
    rate: 0.1
    emitters:
      - band: [3065, 3085]
  - id: trawler
    rate: 0.05
    emitters:
      - band: [9365, 9385]
  - id: helicopter
    maxRate: 0.25 # its rate follows from how much a look would tell
    gain: { now: 2.1, ifMeasured: -0.6, ifMissed: 0.12 }
    emitters:
      - band: [9335, 9350]
  - id: pilot-boat
    maxRate: 0.25
    gain: { now: 0.9, ifMeasured: -0.5, ifMissed: 0.1 }
    emitters:
      - band: [9435, 9455]

# A survey looks for what is not tracked yet. Any one node will do.
surveys:
  - { id: air-navigation, band: [960, 1215], rate: 0.05 }
  - { id: s-band-radars, band: [2700, 3100], rate: 0.05 }
  - { id: x-band-radars, band: [8500, 9900], rate: 0.1 }

# A user request is an order: these bands, on these nodes, in these slots.
users:
  - { id: calibration, bands: [[9000, 9020]], nodes: [0], slots: [2, 5] }

# No receiver may overlap noise.
noise:
  - { id: mobile-network, band: [2500, 2690] }
