// The closed loop: plans decide what is heard, what is heard makes tracks, and tracks shape plans.
import type { Plan } from '@tuneplan/model';
import type { WorldEmitter } from '../world/emitter.js';
import { Population } from '../world/population.js';
import type { World } from '../world/types.js';
import { Looks } from './looks.js';
import type { Scheduler } from './sweep.js';
import { Tally } from './tally.js';
import { SimulatedTrack } from './track.js';

/** One strategy in one world with one seed. */
export class Run {
  readonly tally: Tally;
  slot = 0;
  private readonly population: Population;
  private readonly tracks = new Map<WorldEmitter, SimulatedTrack>();
  private tracksStarted = 0;
  /** The ids of the tracks that the scheduler has. */
  private requested: readonly string[] = [];

  constructor(
    private readonly world: World,
    seed: number,
    private readonly scheduler: Scheduler,
  ) {
    this.tally = new Tally(world);
    this.population = new Population(world, seed);
  }

  /** Makes the next plan, and lives through as much of it as the run has left. */
  playPlan(): void {
    const { slots, receivers } = this.plan();
    for (const slot of slots.slice(0, this.world.slots - this.slot)) {
      this.playSlot(new Looks(slot, receivers, this.world.scenario.system.nodes));
      this.slot++;
    }
  }

  private plan(): Plan {
    const { maxRate } = this.world.tracker;
    const tracks = Array.from(this.tracks.values(), (track) => track.request(maxRate));
    const ids = new Set(tracks.map(({ id }) => id));
    const lost = this.requested.filter((id) => !ids.has(id));
    this.requested = [...ids];

    const started = performance.now();
    this.scheduler.remove(lost);
    this.scheduler.put({ tracks });
    const plan = this.scheduler.nextPlan();
    this.tally.planningMs += performance.now() - started;
    this.tally.plans++;
    return plan;
  }

  private playSlot(looks: Looks): void {
    const { slot, tracks, tally } = this;
    const living = this.population.advance(slot);
    for (const emitter of living) {
      if (!emitter.transmitting || tracks.has(emitter) || !looks.wouldDetect(emitter)) continue;
      tracks.set(emitter, new SimulatedTrack(`track ${this.tracksStarted++}`, emitter));
      tally.addDetection(slot, emitter);
    }
    tracks.forEach((track, emitter) => {
      track.advance(looks.wouldFix(emitter));
      if (track.slotsWithoutFix <= this.world.tracker.lostAfterSlots) return;
      tracks.delete(emitter);
      // Dropping the track of an emitter that has vanished is no loss.
      if (slot < emitter.endSlot) tally.tracksLost++;
    });
    for (const emitter of living) tally.addSlot(slot, emitter, tracks.get(emitter)?.position);
  }
}
