# A weather fax each day at 06:00 in Berlin, and a sweep of the 40 m band for the rest of the time.
# Run it with --start now.
version: 1
unit: kHz
start: 2027-03-27T00:00+01:00
system:
  nodes: 1
  slotMs: 1000
  receiverTypes:
    - { id: dongle, preset: rtl-sdr-v4, perNode: 1, settle: 150 ms }
tracks:
  - id: fax
    emitters: [{ band: [3853, 3857] }]
    at: [{ cron: '0 6 * * *', zone: Europe/Berlin, for: 20 min }]
surveys:
  - { id: 40m, band: [7000, 7200], rate: 0.5 }
