// What a world's emitters send, and when. A simulation steps from slot to slot and ends; a radio
// needs exact times and runs for ever, so it draws its own emitters from the same groups.
import { TuneplanError } from '@tuneplan/model';
import { enforceLimit, Random } from '@tuneplan/model/internal';
import { drawFrom } from '../world/draws.js';
import type { SignalKind } from '../world/input.js';
import type { EmitterGroup, Pattern, World } from '../world/types.js';
import { snrOfSensor } from './levels.js';
import { MAX_SENSORS, sensorMessage, SENSORS, type SensorMessage } from './sensors.js';
import { resolveRadioWorld, type RadioWorldInput } from './world.js';

/** One unbroken transmission of one emitter. */
export interface RadioTransmission {
  /** The id of the emitter's group. */
  readonly group: string;
  /** The same for all transmissions of one emitter, and for no other's. */
  readonly emitter: string;
  readonly signal: SignalKind;
  /** The centre, in hertz. */
  readonly frequency: number;
  readonly width: number;
  readonly snrDb: number;
  readonly startSeconds: number;
  /** `Infinity` if it never ends. */
  readonly endSeconds: number;
  /** What a sensor sent. */
  readonly message?: SensorMessage;
}

const DEFAULT_SNR_DB = 20;
const MOST_LISTED = 200_000;
/** Faster keying than this could not be followed in real time. */
const SHORTEST_CYCLE_MS = 1;

type Span = readonly [start: number, end: number];

/**
 * The truth about a `SimulatedRadio` with the same world and seed: every transmission that starts
 * in its first `seconds`, in order of their starts.
 *
 * @throws TuneplanError if the world is not valid or is one that a radio cannot play, and for over
 * 200,000 transmissions.
 */
export function transmissionsOf(
  world: RadioWorldInput,
  seconds: number,
  { seed }: { readonly seed?: number } = {},
): RadioTransmission[] {
  if (!Number.isFinite(seconds)) {
    throw new TuneplanError('invalid-input', `seconds: expected a finite number, got ${seconds}`);
  }
  const resolved = resolveRadioWorld(world);
  const sent: RadioTransmission[] = [];
  for (const transmission of new Timeline(resolved, seed ?? resolved.seed).startingBefore(
    seconds,
  )) {
    enforceLimit(
      sent.push(transmission),
      MOST_LISTED,
      'transmissions or more',
      [],
      'ask for fewer seconds',
    );
  }
  return sent.sort((first, second) => first.startSeconds - second.startSeconds);
}

/** Hands out each transmission once. They do not depend on how time is cut up. */
export class Timeline {
  private readonly places: { rest: Iterator<RadioTransmission>; next?: RadioTransmission }[];

  constructor(world: World, seed: number) {
    checkPlayable(world);
    const root = new Random(seed);
    let sensors = 0;
    this.places = world.groups.flatMap((group) => {
      const first = root.below(2 ** 32);
      return Array.from({ length: group.count }, (_, at) => {
        const sensorId = SENSORS[group.signal] ? ++sensors : 0;
        const rest = succession(group, at, sensorId, world.slotSeconds, new Random(first + at));
        return { rest, next: rest.next().value };
      });
    });
  }

  *startingBefore(seconds: number): Generator<RadioTransmission> {
    for (const place of this.places) {
      while (place.next && place.next.startSeconds < seconds) {
        yield place.next;
        place.next = place.rest.next().value;
      }
    }
  }
}

function checkPlayable({ groups }: World): void {
  let sensors = 0;
  for (const [at, { signal, count, pattern }] of groups.entries()) {
    const refuse = (problem: string): never => {
      throw new TuneplanError('invalid-input', `emitters[${at}]: ${problem}`);
    };
    const sensor = SENSORS[signal];
    if (sensor && (sensors += count) > MAX_SENSORS) {
      refuse(`a radio has ids for ${MAX_SENSORS} sensors, and these make ${sensors}`);
    }
    if (pattern.kind === 'always') continue;
    const cycleMs =
      pattern.kind === 'periodic' ? pattern.periodMs[0] : pattern.onMs[0] + pattern.offMs[0];
    const leastMs = sensor ? Math.ceil(1000 * sensor.longestSeconds) : SHORTEST_CYCLE_MS;
    if (cycleMs < leastMs) {
      refuse(`on a radio, expected at least ${leastMs} ms between transmissions, got ${cycleMs}`);
    }
  }
}

/** The transmissions in one of a group's `count` places, as one emitter follows another. */
function* succession(
  group: EmitterGroup,
  place: number,
  sensorId: number,
  slotSeconds: number,
  random: Random,
): Generator<RadioTransmission, undefined> {
  const { id, signal, band } = group;
  const sensor = SENSORS[signal];
  const groupEnd = group.endSlot * slotSeconds;
  let [born, serial, busyUntil] = [group.firstSlot * slotSeconds, 0, 0];
  for (let generation = 0; born < groupEnd; generation++) {
    const width = Math.round(drawFrom(group.width, random));
    const frequency = Math.round(drawFrom([band[0] + width / 2, band[1] - width / 2], random));
    const usualSnrDb = sensor ? snrOfSensor(width) : DEFAULT_SNR_DB;
    const snrDb = drawFrom(group.snrDb ?? [usualSnrDb, usualSnrDb], random);
    const emitter = `${id} ${place + 1}.${generation + 1}`;
    const fixed = { group: id, emitter, signal, frequency, width, snrDb };
    const gone = Math.min(groupEnd, born + exponential(group.meanLifeSlots * slotSeconds, random));
    for (const [start, end] of spans(group.pattern, born, random)) {
      if (start >= gone) break;
      if (!sensor) {
        yield { ...fixed, startSeconds: Math.max(start, born), endSeconds: Math.min(end, gone) };
      } else if (start >= Math.max(born, busyUntil)) {
        const message = sensorMessage(sensor, sensorId, serial++);
        busyUntil = start + Math.max(...sensor.tones(message).map((tone) => tone.end));
        yield { ...fixed, startSeconds: start, endSeconds: busyUntil, message };
      }
    }
    born = gone;
  }
}

/** When an emitter is on, from the first span that ends after `from`. */
function* spans(pattern: Pattern, from: number, random: Random): Generator<Span> {
  if (pattern.kind === 'always') return yield [from, Infinity];
  const on = drawFrom(pattern.onMs, random) / 1000;
  if (pattern.kind === 'periodic') {
    const periodMs = drawFrom(pattern.periodMs, random);
    const phase = (drawFrom(pattern.phaseMs ?? [0, periodMs], random) % periodMs) / 1000;
    const period = periodMs / 1000;
    for (let turn = Math.floor((from - phase - on) / period) + 1; ; turn++) {
      yield [phase + turn * period, phase + turn * period + on];
    }
  }
  const off = drawFrom(pattern.offMs, random) / 1000;
  let start = random.fraction() < on / (on + off) ? from : from + exponential(off, random);
  for (;;) {
    const end = start + exponential(on, random);
    yield [start, end];
    start = end + exponential(off, random);
  }
}

function exponential(mean: number, random: Random): number {
  return mean === Infinity ? mean : -mean * Math.log1p(-random.fraction());
}
