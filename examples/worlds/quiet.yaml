# A calm day: thirty emitters at a time, and receivers to spare.
#   tuneplan simulate examples/worlds/quiet.yaml
version: 1
name: Quiet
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

# Look at every frequency five times a second.
surveys:
  - { id: everything, band: [1000, 7000], rate: 0.1 }

tracker:
  maxRate: 0.1 # a track asks for at most five looks a second
  lostAfterSeconds: 10

# As wide as the widest emitter, so that none falls between two windows of the sweep.
sweep: { overlap: 20 }

emitters:
  # With neither bursts nor periodic, an emitter transmits all the time.
  - id: links
    count: 12
    band: [1000, 7000] # each lies somewhere in here
    width: [1, 20]
    lifeSeconds: 120 # on average; then a new one appears at another frequency
    speed: 15 # ships and vehicles
    wander: 1

  - id: radios
    count: 10
    band: [1000, 3000]
    width: [1, 5]
    lifeSeconds: 60
    bursts: { onMs: 300, offMs: 900 }

  # A scanning beam passes over the sites once a period.
  - id: radars
    count: 5
    band: [3000, 5000]
    width: [5, 20]
    lifeSeconds: 180
    periodic: { periodMs: [500, 2000], onMs: [100, 200] }

  # Behind the hills for two of the sites, and gone before the end.
  - id: patrol
    count: 3
    band: [5000, 6000]
    width: 10
    duringSeconds: [10, 50]
    heardBy: [0, 1]
    bursts: { onMs: 500, offMs: 500 }
