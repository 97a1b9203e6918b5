# A busy airspace: four hundred emitters at a time, of five kinds.
#   tuneplan simulate examples/worlds/crowded.yaml
version: 1
name: Crowded
unit: MHz
seconds: 60

# Four sites, each with two receivers for every 2 GHz.
system:
  nodes: 4
  slotMs: 20
  receiverTypes:
    - id: low
      range: [1000, 3000]
      perNode: 2
      shapes: &shapes
        - width: [10, 100]
        - bands: [[-150, -50], [50, 150]]
    - { id: mid, range: [3000, 5000], perNode: 2, shapes: *shapes }
    - { id: high, range: [5000, 7000], perNode: 2, shapes: *shapes }

# Emitters come and go quickly here, so look at every frequency ten times a second.
surveys:
  - { id: everything, band: [1000, 7000], rate: 0.2 }

# Too loud to listen to.
noise:
  - { id: wifi, band: [2400, 2480] }

tracker:
  maxRate: 0.05 # a track asks for at most one look in 0.4 s
  lostAfterSeconds: 10

# As wide as the widest emitter, so that none falls between two windows of the sweep.
sweep: { overlap: 40 }

emitters:
  # With neither bursts nor periodic, an emitter transmits all the time.
  - id: links
    count: 120
    band: [2500, 7000] # each lies somewhere in here
    width: [1, 20]
    lifeSeconds: 120 # on average; then a new one appears at another frequency

  - id: radios
    count: 100
    band: [1000, 2400]
    width: [1, 5]
    lifeSeconds: 60
    bursts: { onMs: 300, offMs: 900 }

  # A scanning beam passes over the sites once a period. These are fast, and they turn hard.
  - id: radars
    count: 60
    band: [2700, 5900]
    width: [5, 40]
    lifeSeconds: 180
    periodic: { periodMs: [500, 2000], onMs: [100, 200] }
    speed: 250
    wander: 20

  # A wide window lets in too much noise to take a fix on these.
  - id: weak
    count: 80
    band: [3000, 7000]
    width: [1, 10]
    maxBandwidth: [20, 60]
    lifeSeconds: 120

  # Near the horizon: only two of the sites hear each one.
  - id: distant
    count: 40
    band: [3000, 7000]
    width: [1, 20]
    lifeSeconds: 60
    heardBy: 2
    bursts: { onMs: 500, offMs: 500 }
