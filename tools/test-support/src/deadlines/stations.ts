// Random stations as users have them: receiver types that overlap and settle differently, several
// nodes, noise, user requests near and far, and times from a millisecond to a day.
import {
  Random,
  resolveScenario,
  TuneplanError,
  type AppointmentEntry,
  type RequestsInput,
  type ScenarioInput,
  type TrackInput,
  type UserRequestInput,
} from '@tuneplan/model';

/** What is put or removed before a plan. */
export type Change = RequestsInput & { readonly remove?: string };

export interface Station {
  readonly scenario: ScenarioInput;
  /** One for each plan of the run. */
  readonly changes: readonly Change[];
}

const DAY_MS = 86_400_000;
const PLANS = 20;

export function randomStation(seed: number, withAppointments = false): Station {
  const random = new Random(seed);
  const pick = <T>(...values: T[]): T => values[random.below(values.length)];
  const chance = (share: number): boolean => random.fraction() < share;
  const spread = (least: number, most: number): number =>
    Math.round(least * (most / least) ** random.fraction());
  const some = <T>(most: number, make: (at: number) => T): T[] =>
    Array.from({ length: random.below(most + 1) }, (_, at) => make(at));

  const slotMs = pick(1, 20, 20, 100, 100, 250, 1000);
  const planLength = pick(1, 5, 10, 20, 20, 50);
  const nodes = pick(1, 1, 1, 2, 3);
  const runSlots = PLANS * planLength;
  const ms = (slots: number): string =>
    `${Math.min(DAY_MS, Math.round(1000 * slots * slotMs) / 1000)} ms`;
  const receiverTypes = Array.from({ length: pick(1, 1, 2, 2, 3) }, (_, at) => ({
    id: `type${at}`,
    range: pick([100, 130], [100, 130], [100, 115], [110, 130]),
    perNode: chance(0.8)
      ? pick(1, 1, 1, 1, 2, 3)
      : Array.from({ length: nodes }, (_, node) => random.below(3) + +(node === 0)),
    shapes: [{ bands: [pick([-1, 1], [-1, 1], [-3, 3])] }],
    ...(chance(0.7) && { settle: ms(pick(0.001, 0.5, 1, 2, 5, 20)) }),
  }));

  // A station has one pace, and some requests that are far slower.
  const pace = spread(3, Math.max(8, runSlots / 4));
  const timing = (): Pick<TrackInput, 'every' | 'dwell' | 'rate' | 'priority'> => {
    const period = chance(0.8) ? spread(pace, 4 * pace) : spread(pace, 5e6);
    const dwell = chance(0.85)
      ? spread(Math.max(1, pace / 10), pace / 1.5)
      : spread(1, Math.min(period, 15_000));
    const hasDeadline = chance(0.75);
    return {
      ...(hasDeadline && { every: ms(period) }),
      ...((!hasDeadline || chance(0.15)) && { rate: pick(0.01, 0.1, 0.5, 1) }),
      ...(chance(0.5) && { dwell: ms(dwell) }),
      ...(chance(0.2) && { priority: pick(0.5, 3) }),
    };
  };
  const channel = (): { band: number[] } => {
    const low = 101 + random.below(56) / 2;
    return { band: [low, low + 0.02] };
  };
  const appointment = (): AppointmentEntry => {
    const length = spread(1, 5 * pace) - random.fraction() / 2;
    return {
      from: ms(random.fraction() * runSlots),
      for: ms(length),
      ...(chance(0.3) && { repeat: ms(length + spread(1, runSlots)) }),
      ...(chance(0.5) && { priority: pick(0.5, 2, 5) }),
    };
  };
  const track = (at: number): TrackInput => ({
    id: `track${at}`,
    emitters: chance(0.85) ? [channel()] : [channel(), channel()],
    ...timing(),
    ...(withAppointments && chance(0.5) && { at: [appointment(), ...some(2, appointment)] }),
  });
  const noise = (at: number): { id: string; band: number[] } => ({
    id: `noise${at}`,
    ...channel(),
  });
  const user = (at: number, now: number): UserRequestInput => {
    const [low, high] = pick(...receiverTypes).shapes[0].bands[0];
    const center = 104 + random.below(23);
    const first = now + (chance(0.8) ? random.below(runSlots / 2) : spread(runSlots, 1e8));
    const length = chance(0.9) ? spread(Math.max(1, pace / 10), 5 * pace) : spread(pace, 1e8);
    const chosen = [...Array(nodes).keys()].filter(() => chance(0.7));
    return {
      id: `user${at}`,
      bands: [[center + low, center + high]],
      nodes: chosen.length > 0 ? chosen : [0],
      slots: [first, first + length - 1],
    };
  };

  let scenario: ScenarioInput = {
    version: 1,
    unit: 'MHz',
    system: { nodes, slotMs, receiverTypes },
    options: { planLength, surveyStep: 1 },
    tracks: [track(0), track(1), ...some(6, (at) => track(at + 2))],
    surveys: chance(0.3) ? [{ id: 'survey', band: [112, 113 + random.below(6)], ...timing() }] : [],
    noise: chance(0.3) ? some(2, noise) : [],
    users: [],
  };
  for (const wish of chance(0.6) ? some(6, (at) => user(at, 0)) : []) {
    const more = { ...scenario, users: [...(scenario.users ?? []), wish] };
    try {
      resolveScenario(more);
      scenario = more;
    } catch (error) {
      if (!(error instanceof TuneplanError) || error.code !== 'user-conflict') throw error;
    }
  }
  const restless = pick(0, 0, 0.1, 0.4);
  const changes = Array.from({ length: PLANS }, (_, plan): Change => {
    if (!chance(restless)) return {};
    return pick<() => Change>(
      () => ({ tracks: [track(random.below(8))] }),
      () => ({ users: [user(random.below(8), plan * planLength)] }),
      () => ({ noise: [noise(random.below(2))] }),
      () => ({ remove: `${pick('track', 'user', 'noise')}${random.below(3)}` }),
    )();
  });
  return { scenario, changes };
}

/**
 * 1 to 4 dongles with slots of 20 to 250 ms, and 2 to 12 channels with deadlines of 2 s to 24 h and
 * dwells of up to 5 min. Some channels have a rate instead, and half of the stations have passes.
 */
export function dongleStation(seed: number): ScenarioInput {
  const random = new Random(seed);
  const spread = (least: number, most: number): number =>
    Math.round(least * (most / least) ** random.fraction());
  const slotMs = [20, 50, 100, 250][random.below(4)];
  const tracks = Array.from({ length: 2 + random.below(11) }, (_, at): TrackInput => {
    const every = spread(2000, DAY_MS);
    return {
      id: `channel${at}`,
      emitters: [{ band: [100 + 20 * at, 100.0125 + 20 * at] }],
      dwell: `${spread(20, Math.min(300_000, every / 2))} ms`,
      ...(random.below(5) > 0 ? { every: `${every} ms` } : { rate: 0.2 }),
    };
  });
  let end = 0;
  const users = Array.from({ length: 5 * random.below(2) }, (_, at): UserRequestInput => {
    const first = end + Math.ceil(spread(1000, 3_600_000) / slotMs);
    end = first + Math.ceil(spread(1000, 900_000) / slotMs);
    return { id: `pass${at}`, bands: [[1000, 1002.16]], nodes: [0], slots: [first, end - 1] };
  });
  const dongle = {
    id: 'dongle',
    preset: 'rtl-sdr',
    perNode: 1 + random.below(4),
    settle: '60 ms',
  } as const;
  return {
    version: 1,
    unit: 'MHz',
    system: { nodes: 1, slotMs, receiverTypes: [dongle] },
    tracks,
    users,
  };
}
