# Three bands in turn, from each even minute. Each ends a few seconds early, to leave time to retune.
# Run it with --start now.
version: 1
unit: kHz
start: 2027-03-01T11:59Z
system:
  nodes: 1
  slotMs: 1000
  receiverTypes:
    - { id: dongle, preset: rtl-sdr-v4, perNode: 1, settle: 150 ms }
tracks:
  - { id: 40m, emitters: [{ band: [7040, 7040.2] }], at: [{ cron: '0-59/6 * * * *', for: 114 s }] }
  - {
      id: 30m,
      emitters: [{ band: [10140.1, 10140.3] }],
      at: [{ cron: '2-59/6 * * * *', for: 114 s }],
    }
  - {
      id: 20m,
      emitters: [{ band: [14097, 14097.2] }],
      at: [{ cron: '4-59/6 * * * *', for: 114 s }],
    }
