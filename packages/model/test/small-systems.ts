// Random systems on a grid of a few dozen hertz, and exhaustive search over their configurations.
// The search is written from the rules alone, as an oracle for the product's geometry.
import fc from 'fast-check';
import { resolveScenario, TuneplanError } from '@tuneplan/model';

const whole = (min, max) => fc.integer({ min, max });
const band = (top, widest) =>
  fc.tuple(whole(0, top), whole(0, widest)).map(([low, width]) => [low, low + width]);
const rate = fc.constantFrom(0, 0.05, 0.2, 0.34, 0.5, 0.75, 1);
const priority = fc.constantFrom(1, 1, 0.1, 7);
const named = (prefix) => (list) => list.map((entry, at) => ({ id: `${prefix}${at}`, ...entry }));

const shape = fc.oneof(
  fc.tuple(whole(0, 6), whole(0, 10)).map(([least, more]) => ({ width: [least, least + more] })),
  fc
    .array(band(16, 8), { minLength: 1, maxLength: 3 })
    .map((bands) => ({ bands: bands.map(([low, high]) => [low - 10, high - 10]) })),
);

export function smallTrack(top = 40) {
  const emitter = fc.record(
    { band: band(top, 5), maxBandwidth: whole(0, 14) },
    { requiredKeys: ['band'] },
  );
  const common = { emitters: fc.array(emitter, { minLength: 1, maxLength: 3 }), priority };
  const gain = fc.record({ now: whole(0, 9), ifMeasured: whole(-3, 1), ifMissed: whole(0, 2) });
  return fc.oneof(
    { weight: 3, arbitrary: fc.record({ ...common, rate }) },
    { weight: 1, arbitrary: fc.record({ ...common, maxRate: rate, gain }) },
  );
}

export const smallSurvey = (top = 40) => fc.record({ band: band(top, top / 2), rate, priority });
export const smallNoise = (top = 40) => fc.record({ band: band(top, 4) });

/** Scenarios with all four kinds of request. User requests that do not fit are left out. */
export function smallScenario({
  top = 40,
  nodes = 3,
  types = 3,
  perNode = 2,
  tracks = 8,
  surveys = 2,
  planLength = 6,
} = {}) {
  return whole(1, nodes)
    .chain((count) => {
      const receiverType = fc.record({
        range: fc.tuple(whole(0, (top / 3) | 0), whole(top / 2, top + 5)),
        holes: fc.oneof(fc.constant([]), fc.array(band(top, 3), { maxLength: 1 })),
        perNode: fc.oneof(
          whole(1, perNode),
          fc.array(whole(0, perNode), { minLength: count, maxLength: count }),
        ),
        tuningStep: fc.constantFrom(1, 1, 2, 3, 5),
        shapes: fc.array(shape, { minLength: 1, maxLength: 2 }),
      });
      const wish = fc.record({
        type: fc.nat(),
        configuration: fc.nat(),
        nodes: fc.subarray([...Array(count).keys()], { minLength: 1 }),
        slots: band(2 * planLength, 2 * planLength),
      });
      return fc.record({
        system: fc.record({
          nodes: fc.constant(count),
          slotMs: fc.constant(20),
          receiverTypes: fc
            .array(receiverType, { minLength: 1, maxLength: types })
            .map(named('type')),
        }),
        options: fc.record({
          planLength: whole(1, planLength),
          surveyStep: whole(top > 20 ? 1 : 3, 6),
        }),
        tracks: fc.array(smallTrack(top), { maxLength: tracks, size: 'max' }).map(named('track')),
        surveys: fc.array(smallSurvey(top), { maxLength: surveys }).map(named('survey')),
        noise: fc.array(smallNoise(top), { maxLength: 3 }).map(named('noise')),
        wishes: fc.array(wish, { maxLength: 3 }).map(named('user')),
      });
    })
    .map(({ wishes, ...rest }) => {
      let scenario = resolveScenario({ version: 1, unit: 'Hz', ...rest });
      for (const { type, configuration, ...wish } of wishes) {
        const { receiverTypes } = scenario.system;
        const legal = everyConfiguration(
          receiverTypes[type % receiverTypes.length],
          scenario.noise,
        );
        if (legal.length === 0) continue;
        const user = { ...wish, bands: legal[configuration % legal.length].bands };
        try {
          scenario = resolveScenario({ ...scenario, users: [...scenario.users, user] });
        } catch (error) {
          if (!(error instanceof TuneplanError) || error.code !== 'user-conflict') throw error;
        }
      }
      return scenario;
    });
}

/** Every legal configuration of a resolved receiver type. */
export function everyConfiguration(type, noise) {
  const obstacles = [...type.holes, ...noise.map((source) => source.band)];
  const isLegal = ([low, high]) =>
    low >= type.range[0] &&
    high <= type.range[1] &&
    obstacles.every(([from, to]) => high <= from || low >= to);
  const all = [];
  for (let center = -30; center <= type.range[1] + 30; center++) {
    if (center % type.tuningStep !== 0) continue;
    for (const { width, bands } of type.shapes) {
      if (bands)
        all.push({ center, bands: bands.map(([from, to]) => [center + from, center + to]) });
      for (let size = width?.[0]; size <= width?.[1]; size++) {
        for (let low = center - size - 1; low <= center + 1; low++) {
          if (Math.abs(low + size / 2 - center) <= 0.5)
            all.push({ center, bands: [[low, low + size]] });
        }
      }
    }
  }
  return all.filter(({ bands }) => bands.every(isLegal));
}

export function sees({ bands }, { emitters }) {
  return emitters.some(({ band: [low, high], maxBandwidth = Infinity }) =>
    bands.some(([from, to]) => from <= low && high <= to && to - from <= maxBandwidth),
  );
}

/** One node with one receiver of 10 to 100 MHz between 1 and 3 GHz, unless `system` says otherwise. */
export function plainScenario(requests = {}, { nodes = 1, ...type } = {}) {
  return {
    version: 1,
    unit: 'MHz',
    system: {
      nodes,
      slotMs: 20,
      receiverTypes: [
        { id: 'low', range: [1000, 3000], perNode: 1, shapes: [{ width: [10, 100] }], ...type },
      ],
    },
    ...requests,
  };
}

export const track = (id, low, high, more = {}) => ({
  id,
  rate: 0.1,
  emitters: [{ band: [low, high] }],
  ...more,
});
