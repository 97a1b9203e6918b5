# Emitters that keep time with the sweep. It covers 2 GHz in twenty windows with two receivers, so
# it comes back to each frequency every 200 ms. An emitter with that period, or a multiple of it,
# that is silent at one visit is silent at all of them.
#   tuneplan simulate examples/worlds/in-step.yaml
version: 1
name: In step with the sweep
unit: MHz
seconds: 60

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

# The planners are asked for what the sweep does: every frequency once in 200 ms.
surveys:
  - { id: everything, band: [1000, 7000], rate: 0.1 }

tracker:
  maxRate: 0.2 # the pulses are short, so a track needs many looks
  lostAfterSeconds: 10

emitters:
  # Each starts at a random moment, so the sweep happens to meet a few of them.
  - id: same-period
    count: 20
    band: [1000, 7000]
    width: 1
    periodic: { periodMs: 200, onMs: 20 }

  - id: double-period
    count: 20
    band: [1000, 7000]
    width: 1
    periodic: { periodMs: 400, onMs: 40 }

  # For comparison: these drift against the sweep, which soon finds them.
  - id: out-of-step
    count: 20
    band: [1000, 7000]
    width: 1
    periodic: { periodMs: 230, onMs: 20 }
