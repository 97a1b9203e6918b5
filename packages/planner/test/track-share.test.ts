import { expect, test } from 'vitest';
import {
  goalWeights,
  idlePriorities,
  listGoals,
  resolveScenario,
  scoreGoals,
} from '@tuneplan/model';
import { checkPlans, createPlanner, lowerBound, restorePlanner } from '@tuneplan/planner';
import { standardScenario } from '@tuneplan/simulator';
import { plainScenario, track } from '@tuneplan/test-support/scenarios';

const plansOf = (planner, count) => Array.from({ length: count }, () => planner.nextPlan());
const survey = (id, more) => ({ id, band: [2000, 2010], rate: 1, ...more });
/** One receiver, which a track and a survey both want all the time. */
const rivals = (trackShare) =>
  plainScenario({
    options: { trackShare },
    tracks: [track('t', 1100, 1110, { rate: 1 })],
    surveys: [survey('s')],
  });

// The track's rate x minimises share × (1 - x)² + (1 - share) × x², so it is the share.
test.each([undefined, 0.2, 0.9])('a trackShare of %s divides the time', async (trackShare) => {
  const scenario = rivals(trackShare);
  const share = trackShare ?? 0.5;
  const least = Math.sqrt(share * (1 - share));
  const planner = await restorePlanner((await createPlanner(scenario)).snapshot());
  const { goals, shortfall } = checkPlans(scenario, plansOf(planner, 100));
  expect(goals[1].hits / 2000).toBeCloseTo(share, 1);
  expect(shortfall).toBeCloseTo(least, 2);
  expect((await lowerBound(scenario)).shortfall).toBeCloseTo(least, 4);
});

test.each([0, 1])('a kind with no weight, at %i, still gets what is spare', async (trackShare) => {
  for (const load of [3, 6]) {
    const standard = standardScenario({ load });
    const scenario = { ...standard, options: { ...standard.options, trackShare } };
    const { goals, shortfall } = checkPlans(scenario, plansOf(await createPlanner(scenario), 30));
    expect(shortfall - (await lowerBound(scenario, { slots: 600 })).shortfall).toBeLessThan(0.02);
    if (load === 3) expect(goals.filter(({ hits, due }) => hits < 0.9 * due)).toEqual([]);
  }
});

test('a lone kind has all the weight, and a share outside 0 to 1 is refused', () => {
  const { goals } = listGoals(resolveScenario({ ...rivals(0), surveys: [] }));
  expect([...goalWeights(goals, 0)]).toEqual([1]);
  expect(() => resolveScenario(rivals(1.5))).toThrow(/options.trackShare: expected at most 1/);
});

test('the index that `map` passes is not taken for a share', () => {
  const [ofSurvey, ofTrack] = listGoals(resolveScenario(rivals(0.5))).goals;
  const goals = [
    { ...ofSurvey, due: 10, hits: 10, longestGap: 1 },
    { ...ofTrack, due: 10, hits: 0, longestGap: 11 },
  ];
  const lists = [goals, goals, goals];
  for (const weights of lists.map(goalWeights)) expect([...weights]).toEqual([0.5, 0.5]);
  for (const { shortfall } of lists.map(scoreGoals)) expect(shortfall).toBe(Math.sqrt(0.5));
  expect([0, 1].map((share) => scoreGoals(goals, share).shortfall)).toEqual([0, 1]);
});

test('a priority is idle when every request of its kind that counts has it', () => {
  const idle = (requests) => idlePriorities(resolveScenario(plainScenario(requests)));
  const heavy = (id, more) => track(id, 1100, 1110, { priority: 1e6, ...more });
  const [lone] = idle({ tracks: [heavy('t')], surveys: [survey('s')] });
  expect(lone.reason).toMatch(/"t" has no effect: it is the only track.*options.trackShare/);
  expect(idle({ tracks: [heavy('a'), heavy('b')] })[0].reason).toMatch(/all 2 tracks.*tracks\.$/);
  const counted = [track('unservable', 10, 20), track('off', 1100, 1110, { rate: 0 }), heavy('t')];
  expect(idle({ tracks: counted, surveys: [survey('s', { priority: 2 })] })).toMatchObject([
    { id: 't' },
    { id: 's' },
  ]);
  for (const requests of [
    { tracks: [track('t', 1100, 1110)], surveys: [survey('s')] },
    { tracks: [heavy('a'), track('b', 1500, 1510)] },
    { tracks: [heavy('t', { every: '1 s' })], surveys: [survey('s', { every: '1 s' })] },
  ])
    expect(idle(requests)).toEqual([]);
});
