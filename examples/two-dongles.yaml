# yaml-language-server: $schema=../schemas/scenario.schema.json
# Two RTL-SDR dongles on one computer share more channels than they can hear at once.
version: 1
unit: MHz

system:
  nodes: 1
  slotMs: 250
  receiverTypes:
    # A preset stands for a range and a shape. The guard keeps channels off the spike at the centre.
    - { id: dongle, preset: rtl-sdr, perNode: 2, dcGuard: 20 kHz }

options:
  planLength: 8
  surveyStep: 250 kHz

# With slots of 250 ms, a rate of 0.25 is once a second.
tracks:
  - { id: air-distress, rate: 0.25, priority: 5, emitters: [{ band: [121.4875, 121.5125] }] }
  - { id: marine-16, rate: 0.25, priority: 5, emitters: [{ band: [156.7875, 156.8125] }] }
  - { id: marine-13, rate: 0.1, emitters: [{ band: [156.6375, 156.6625] }] }
  - { id: ais, rate: 0.5, emitters: [{ band: [161.9625, 162.0375] }] }
  - { id: sensors, rate: 0.2, emitters: [{ band: [433.8, 434.05] }] }

surveys:
  - { id: airband, band: [118, 137], rate: 0.02 }

noise:
  - { id: fm-broadcast, band: [87.5, 108] }
