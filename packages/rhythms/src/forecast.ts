// What a rhythm foretells: when each phase comes next, and the chance that it is heard then.
// Silences are counted afresh at each question, so a report that comes late undoes its miss.
import { isRepeated, type Alignment, type Phase } from './alignment.js';
import { followClock, spreadAt, type Clock } from './clock.js';
import { missesBefore, tally, type History, type Tally } from './evidence.js';

export interface Expected {
  readonly atMs: number;
  readonly spreadMs: number;
  readonly probability: number;
}

/** The chance in each cycle that a phase ends, as when its source restarts or goes away. */
const HAZARD = 0.001;
/** Losses come in runs, so even a faithful source's silence is no stronger evidence than this. */
const MOST_TELLING = 0.85;
/** As how many tries of a phase the chance over all phases counts. */
const POOLING = 4;
/** The chance that a stray is a phase that had not been listened for, the same with a twin, and that it is a restart. */
const [UNHEARD_PHASE, TWIN, RESTART] = [0.5, 0.9, 0.9];
/** Only so many of the newest repeated phases, and of the likeliest strays, are forecast. */
const [MOST_PHASES, MOST_STRAYS] = [10, 3];
/** A time is not foretold with a spread above this share of the period, or a chance below that. */
const [MOST_SPREAD, LEAST_PROBABILITY] = [0.25, 0.01];
/** A phase counts as going on while its chance is above this. */
const GOING_ON = 0.2;

export class Forecast {
  private readonly phases: readonly Phase[];
  private readonly clock: Clock;
  private tallied?: { tally: Tally; version?: number };

  constructor(
    private readonly alignment: Alignment,
    private readonly history: History,
  ) {
    this.phases = [
      ...alignment.phases.filter(isRepeated).slice(0, MOST_PHASES),
      ...alignment.phases
        .filter((phase) => !isRepeated(phase))
        .sort((a, b) => Number(b.hasTwin) - Number(a.hasTwin))
        .slice(0, MOST_STRAYS),
    ];
    this.clock = followClock(alignment, this.phases, history.leastJitterMs);
  }

  get periodMs(): number {
    return this.clock.periodMs;
  }

  /** The transmissions after the newest sightings that may be under way in a span of time. */
  forEachIn(fromMs: number, toMs: number, visit: (expected: Expected) => void): void {
    const { clock, periodMs } = this;
    const { forMs } = this.history;
    clock.beats.forEach((beat, phase) => {
      const widest = MOST_SPREAD * periodMs;
      const first = Math.max(1, Math.ceil((fromMs - forMs - 4 * widest - beat.atMs) / periodMs));
      for (let cycle = first; ; cycle++) {
        const atMs = beat.atMs + cycle * periodMs;
        const spreadMs = spreadAt(clock, beat, atMs);
        if (spreadMs > widest || atMs - 4 * spreadMs >= toMs) return;
        if (atMs + 4 * spreadMs + forMs < fromMs) continue;
        const probability = this.presence(phase, cycle) * this.chanceOf(phase);
        if (probability < LEAST_PROBABILITY) return;
        visit({ atMs, spreadMs, probability });
      }
    });
  }

  /** The next transmission of each repeated phase that goes on, in order. None if it is lost. */
  nextCycle(nowMs: number): Expected[] {
    const { clock, periodMs } = this;
    return clock.beats
      .flatMap((beat, phase) => {
        if (!isRepeated(this.phases[phase])) return [];
        const cycle = this.cycleFrom(phase, nowMs);
        const atMs = beat.atMs + cycle * periodMs;
        const spreadMs = spreadAt(clock, beat, atMs);
        const presence = spreadMs > MOST_SPREAD * periodMs ? 0 : this.presence(phase, cycle);
        const probability = presence * this.chanceOf(phase);
        return presence > GOING_ON ? { atMs, spreadMs, probability } : [];
      })
      .sort((a, b) => a.atMs - b.atMs);
  }

  /** Of the transmissions since the oldest sighting, the share that was heard. */
  shareCaught(nowMs: number): number {
    const repeated = this.phases.filter(isRepeated);
    const { times } = this.history;
    const heard = repeated.reduce((sum, phase) => sum + phase.times.length, 0);
    const perCycle = repeated.length === 1 ? 1 : Math.max(1, this.nextCycle(nowMs).length);
    const cycles = (Math.max(nowMs, times[times.length - 1]) - times[0]) / this.periodMs;
    return Math.min(1, heard / (Math.floor(cycles * perCycle + 0.01) + 1));
  }

  private get tally(): Tally {
    const { alignment, history } = this;
    const version = history.listening.versionUpTo(this.clock.asOfMs);
    if (version === undefined || version !== this.tallied?.version)
      this.tallied = { tally: tally(alignment, history), version };
    return this.tallied.tally;
  }

  private cycleFrom(phase: number, timeMs: number): number {
    return Math.max(1, Math.ceil((timeMs - this.clock.beats[phase].atMs) / this.periodMs));
  }

  /** The chance of hearing a phase that goes on. */
  private chanceOf(phase: number): number {
    const { hits, misses, chance } = this.tally;
    const at = this.alignment.phases.indexOf(this.phases[phase]);
    return (hits[at] + POOLING * chance) / (hits[at] + misses[at] + POOLING);
  }

  /** The chance that a phase goes on in a cycle after its newest sighting, given the silence since. */
  private presence(phase: number, cycle: number): number {
    const { clock, periodMs } = this;
    const { listening, forMs } = this.history;
    const beat = clock.beats[phase];
    const spreadMs = spreadAt(clock, beat, beat.atMs + ((cycle + 1) / 2) * periodMs);
    const train = { atMs: beat.atMs + periodMs, periodMs, count: cycle - 1, spreadMs, forMs };
    const logMiss = Math.log1p(-Math.min(MOST_TELLING, this.chanceOf(phase)));
    // The misses are taken to be evenly spread over the cycles.
    const logStays =
      cycle * Math.log1p(-HAZARD) + logMiss * listening.covered(train, -20 / logMiss);
    const ended = (HAZARD * Math.expm1(logStays)) / Math.expm1(logStays / cycle);
    const real = isRepeated(this.phases[phase]) ? 1 : this.chanceThatStrayRepeats(phase, cycle);
    const goesOn = real * Math.exp(logStays);
    return goesOn / (goesOn + real * ended + 1 - real);
  }

  private chanceThatStrayRepeats(stray: number, cycle: number): number {
    const { alignment, history, phases } = this;
    const timeMs = phases[stray].times[0] + cycle * this.periodMs;
    const others = phases.map((phase, at) =>
      isRepeated(phase) ? this.presence(at, this.cycleFrom(at, timeMs)) : 0,
    );
    const unheard = (1 - this.tally.chance) ** missesBefore(phases[stray], alignment, history);
    if (phases[stray].hasTwin) return TWIN * unheard;
    const strays = alignment.phases.filter((phase) => !isRepeated(phase)).length;
    return Math.max(UNHEARD_PHASE * unheard, RESTART * (1 - Math.max(...others))) / strays;
  }
}
