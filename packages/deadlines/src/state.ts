// What keeping time carries from plan to plan, as plain JSON. Slots count from the next one.
// These keys are stored in users' snapshots, so they keep their names whatever the code calls them.
import { ALL_NODES } from '@tuneplan/construction';
import { LIMITS, TuneplanError, type System } from '@tuneplan/model';
import { validate } from '@tuneplan/model/internal';
import * as z from 'zod';
import { sum } from './collections.js';
import { typeGroups } from './groups.js';

const count = z.int().min(0);
const slots = count.max(LIMITS.periodSlots);

const tuning = {
  type: count,
  configuration: z.strictObject({
    center: z.int(),
    bands: z.array(z.tuple([z.int(), z.int()]).readonly()).readonly(),
  }),
};
const node = z.int().min(ALL_NODES);

const seriesSchema = z.strictObject({
  ...tuning,
  /** 0 for a window that is never left. */
  length: slots,
  starts: z.array(count).min(1).readonly(),
  nodes: z.array(node).readonly(),
});

const detourSchema = z.strictObject({
  until: count,
  /** Each look is its node, its first slot, and the slot after its last. */
  windows: z.array(z.strictObject({ ...tuning, looks: z.array(z.tuple([node, count, count])) })),
});

const timetableSchema = z.strictObject({
  /** A timetable's `prefixLength` and `frameLength`. */
  prelude: slots,
  lap: slots.min(1),
  series: z.array(seriesSchema),
});

const reasons = z.array(z.strictObject({ id: z.string(), reason: z.string() }));

const statusSchema = z.strictObject({
  /** The style that the timetable was made in, and the slots until it is made afresh. */
  purpose: z.string(),
  renewIn: z.int(),
  /** For how many slots its clock has stood still. */
  paused: count,
  givenUp: reasons,
  /** Of the requests when something was given up, and the plans until that is tried again. */
  fingerprint: z.int(),
  retryIn: z.int(),
  retryWait: count,
});

const stateSchema = z.strictObject({
  /** For each goal: its period or 0, its due slot, and whether it has been hit. */
  period: z.array(slots),
  due: z.array(z.int()),
  seen: z.array(count),
  /** For each receiver: the slots that it has stayed, and is pinned for. */
  stays: z.array(z.tuple([count, count], count)),
  groups: z.array(
    z.strictObject({
      timetable: timetableSchema,
      standing: statusSchema,
      detour: detourSchema.optional(),
    }),
  ),
  /** What the last plan gave up or suspended. */
  announced: reasons.optional(),
  /** What is decided of the appointments that come next. */
  appointments: z
    .array(
      z.strictObject({
        id: z.string(),
        fromMs: z.number(),
        toMs: z.number(),
        priority: z.number(),
        tuning: z.strictObject(tuning).optional(),
        reason: z.string().optional(),
        users: z.array(z.string()).readonly().optional(),
        following: z.number().optional(),
        yields: z.boolean().optional(),
      }),
    )
    .readonly()
    .optional(),
  stayMemory: z.record(z.string(), z.array(z.number())).optional(),
  /** Earlier releases kept this. What rates are owed is now the constructor's to remember. */
  owed: z.array(z.number()).optional(),
  savings: z.number(),
  random: z.array(z.int32()).length(4),
});

type Stored = z.infer<typeof stateSchema>;
export type GroupState = Stored['groups'][number];
export type GroupStatus = GroupState['standing'];

/** Store it whole, as JSON. Its fields are not for reading. */
export interface TimeState {
  readonly [internal: string]: unknown;
}

export function stored(state: TimeState): Stored {
  return state as Stored;
}

/**
 * Checks a state that was read back, against the system and the number of goals that it is for.
 *
 * @param value The parsed JSON of a `Timekeeper`'s `state`.
 * @returns The state, for the next `Timekeeper`.
 * @throws TuneplanError with the code `invalid-input` if it is malformed, or `bad-snapshot` if it
 * does not fit.
 */
export function readTimeState(value: unknown, system: System, goals: number): TimeState {
  const state = validate(stateSchema, value);
  const groups = typeGroups(system);
  const isSound = ({ timetable, detour }: GroupState, at: number): boolean =>
    timetable.series.every(
      ({ type, starts, nodes }) =>
        groups[at].includes(type) &&
        nodes.length === starts.length &&
        nodes.every((node) => node < system.nodes) &&
        starts.every(
          (start, look) => start < (starts[look + 1] ?? timetable.prelude + timetable.lap),
        ),
    ) &&
    (detour?.windows ?? []).every(
      ({ type, looks }) =>
        groups[at].includes(type) && looks.every(([node]) => node < system.nodes),
    );
  const agrees =
    [state.period, state.due, state.seen, state.owed ?? state.seen].every(
      ({ length }) => length === goals,
    ) &&
    state.stays.length === sum(system.receiverTypes.flatMap(({ perNode }) => perNode)) &&
    (state.appointments ?? []).every(
      (each) => (each.tuning?.type ?? 0) < system.receiverTypes.length,
    ) &&
    state.groups.length === groups.length &&
    state.groups.every(isSound);
  if (!agrees) throw new TuneplanError('bad-snapshot', 'the parts of its timetables do not agree');
  return state;
}
