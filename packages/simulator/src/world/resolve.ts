import {
  durationMs,
  LIMITS,
  resolveScenario,
  type Band,
  type Scenario,
  type Timing,
} from '@tuneplan/model';
import {
  enforceLimit,
  FieldReader,
  periodOf,
  readDocument,
  validate,
} from '@tuneplan/model/internal';
import type * as z from 'zod';
import type { WorldInput } from './input.js';
import { resolveGroup } from './resolve-group.js';
import { worldSchema } from './schema.js';
import type { World } from './types.js';

/** Sizes beyond which a world is refused. The limits of a scenario hold for it too. */
export const WORLD_LIMITS = Object.freeze({
  groups: 1_000,
  /** At a time, with the vanished ones whose tracks are not yet lost. */
  emitters: 20_000,
  slots: 100_000_000,
  slotMs: 3_600_000,
});

/** Reads and checks a JSON or YAML world, and returns it as written, in its own unit. */
export function parseWorld(content: string | Uint8Array): WorldInput {
  return readDocument(content, (value) => {
    resolveWorld(value as WorldInput);
    return value as WorldInput;
  });
}

export function resolveWorld(input: WorldInput, schema: z.ZodType = worldSchema): World {
  const listed = (input as WorldInput | null | undefined)?.emitters;
  if (Array.isArray(listed))
    enforceLimit(listed.length, WORLD_LIMITS.groups, 'groups', ['emitters']);
  const checked = validate(schema, input) as WorldInput;
  const { version, unit, system, options, surveys, noise, name = 'World', seed = 1 } = checked;
  const scenario = resolveScenario({ version, unit, system, options, surveys, noise });
  enforceLimit(system.slotMs, WORLD_LIMITS.slotMs, 'ms in a slot', ['system', 'slotMs']);
  const slotsIn = (seconds: number): number => Math.round((1000 * seconds) / system.slotMs);
  const slots = Math.max(1, slotsIn(checked.seconds ?? 60));
  enforceLimit(slots, WORLD_LIMITS.slots, 'slots in a run', ['seconds']);

  const reader = new FieldReader(input, unit);
  reader.uniqueIds([[['emitters'], checked.emitters]]);
  const groups = checked.emitters.map((group, at) =>
    resolveGroup(group, ['emitters', at], { nodes: system.nodes, slotsIn, reader }),
  );
  const sweepOverlap = reader.frequency(checked.sweep?.overlap ?? 0, ['sweep', 'overlap']);
  const timing = trackTiming(checked.tracker ?? {}, system.slotMs, reader);
  reader.finish();

  const {
    maxRate = 0.05,
    lostAfterSeconds = 10,
    fixErrorMetres = 50,
    worstErrorMetres = 1000,
  } = checked.tracker ?? {};
  const lostAfterSlots = Math.max(1, slotsIn(lostAfterSeconds));
  const lingering = Math.min(lostAfterSlots, slots);
  enforceLimit(
    Math.ceil(
      groups.reduce((sum, group) => sum + group.count * (1 + lingering / group.meanLifeSlots), 0),
    ),
    WORLD_LIMITS.emitters,
    'emitters at a time, with vanished ones that still have a track',
    ['emitters'],
    'lower count or tracker.lostAfterSeconds, or raise lifeSeconds',
  );
  return {
    name,
    seed,
    slots,
    slotSeconds: system.slotMs / 1000,
    scenario: withPlainIds(scenario),
    surveyIds: scenario.surveys.map(({ id }) => id),
    keepsTime:
      scenario.system.receiverTypes.some(({ settle }) => settle) ||
      [timing, ...scenario.surveys].some(({ dwell, every }) => dwell ?? every),
    tracker: {
      maxRate,
      lostAfterSlots,
      fixErrorMetres,
      worstErrorMetres,
      timing,
      period: timing.every === undefined ? undefined : periodOf(timing.every, system.slotMs),
      dwellMs: timing.dwell === undefined ? 0 : durationMs(timing.dwell),
    },
    sweepOverlap,
    groups,
  };
}

function trackTiming(tracker: Timing, slotMs: number, reader: FieldReader): Timing {
  const read = (key: keyof Timing, slots: Band): Timing =>
    tracker[key] === undefined
      ? {}
      : { [key]: reader.duration(tracker[key], ['tracker', key], slotMs, slots) };
  return { ...read('dwell', [0, LIMITS.leadSlots]), ...read('every', [1, LIMITS.periodSlots]) };
}

/** A track would replace a survey or a noise band that had its id. */
function withPlainIds(scenario: Scenario): Scenario {
  return {
    ...scenario,
    surveys: scenario.surveys.map((survey, at) => ({ ...survey, id: `survey ${at}` })),
    noise: scenario.noise.map((noise, at) => ({ ...noise, id: `noise ${at}` })),
  };
}
