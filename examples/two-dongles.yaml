# yaml-language-server: $schema=../schemas/scenario.schema.json
# Two RTL-SDR dongles on one computer share more channels than they can hear at once.
version: 1
unit: MHz

system:
  nodes: 1
  slotMs: 250
  receiverTypes:
    # A preset stands for a range and a shape. The guard keeps channels off the spike at the centre.
    # After each retune it is deaf for as long as `settle` says.
    - { id: dongle, preset: rtl-sdr, perNode: 2, dcGuard: 20 kHz, settle: 140 ms }

options:
  planLength: 8
  surveyStep: 250 kHz

# `every` is a deadline: the longest time from one look to the next. `dwell` is how long a look lasts.
tracks:
  - { id: air-distress, every: 1 s, priority: 5, emitters: [{ band: [121.4875, 121.5125] }] }
  - { id: marine-16, every: 1 s, priority: 5, emitters: [{ band: [156.7875, 156.8125] }] }
  - { id: marine-13, every: 2.5 s, emitters: [{ band: [156.6375, 156.6625] }] }
  - { id: sensors, every: 10 s, dwell: 1 s, emitters: [{ band: [433.8, 434.05] }] }
  # A rate is only an average: half of the slots, whichever they are.
  - { id: ais, rate: 0.5, emitters: [{ band: [161.9625, 162.0375] }] }

surveys:
  - { id: airband, band: [118, 137], every: 15 s }

noise:
  - { id: fm-broadcast, band: [87.5, 108] }
