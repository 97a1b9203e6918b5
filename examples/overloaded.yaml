# yaml-language-server: $schema=../schemas/scenario.schema.json
# More is asked than the receivers can give. `tuneplan bound` names the bottleneck.
version: 1
unit: MHz

system:
  nodes: 2
  slotMs: 20
  receiverTypes:
    - { id: low, range: [1000, 2000], perNode: 1, shapes: [{ width: [10, 100] }] }
    - { id: high, range: [2000, 4000], perNode: 1, shapes: [{ width: [10, 200] }] }

tracks:
  # These three ask the same, and their priorities decide who gets less.
  - { id: urgent, rate: 0.3, priority: 10, emitters: [{ band: [1090, 1100] }] }
  - { id: ordinary, rate: 0.3, priority: 2, emitters: [{ band: [1400, 1420] }] }
  - { id: background, rate: 0.3, emitters: [{ band: [1750, 1760] }] }
  - { id: weather-radar, rate: 0.2, emitters: [{ band: [2800, 2830] }] }
  # No configuration can see this one. It is reported, and the rest is planned.
  - { id: jammed, rate: 0.1, emitters: [{ band: [3505, 3515] }] }

surveys:
  - { id: low-sweep, band: [1000, 2000], rate: 0.12 }
  - { id: high-sweep, band: [2000, 3400], rate: 0.1 }

noise:
  - { id: jammer, band: [3450, 3600] }
