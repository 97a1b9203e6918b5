// Compiled against the built planner, and never run.
import {
  checkPlans,
  createPlanner,
  parseScenario,
  restorePlanner,
  withChecker,
  type Planner,
  type RequestsInput,
  type Scenario,
  type ScenarioInput,
  type Snapshot,
  type SurveyInput,
  type Track,
  type TrackInput,
} from '@tuneplan/planner';

declare const system: ScenarioInput['system'];
let planner = await createPlanner({ version: 1, unit: 'kHz', system });
const { tracks, surveys, users, noise } = planner.scenario;

// @ts-expect-error these bands are in hertz
planner.put({ tracks: [{ ...tracks[0], rate: 0.5 }] });
// @ts-expect-error these bands are in hertz
planner.put({ surveys });
// @ts-expect-error these bands are in hertz
planner.put({ users });
// @ts-expect-error these bands are in hertz
planner.put({ noise: [{ id: 'new', band: noise[0].band }] });
// @ts-expect-error these bands are in hertz
withChecker(planner).put({ tracks: planner.snapshot().scenario.tracks });
// @ts-expect-error a misspelt key
planner.put({ tracks: [{ id: 'a', rat: 1, emitters: [] }] });
// @ts-expect-error a misspelt key
await createPlanner({ version: 1, unit: 'kHz', system, track: [] });

planner.put(planner.requests());
planner.put({ tracks: [{ ...planner.requests().tracks[0], rate: 0.5 }] });
planner.put({ tracks: [{ ...tracks[0], emitters: [{ band: [7100, '7.2 MHz'] }] }] });
planner.put({ surveys: surveys.map((each) => ({ ...each, band: each.band.map((f) => f / 1e3) })) });

// Where the unit is hertz, or may be, the scenario's own requests are right.
const scenario: Scenario = planner.scenario;
(await createPlanner(scenario)).put({ tracks });
(await createPlanner(parseScenario(''))).put({ tracks });
(await createPlanner(JSON.parse(''))).put({ tracks });
checkPlans(planner.scenario, []);

// The plain types still go everywhere.
declare const [requests, written, resolved]: [RequestsInput, TrackInput, Track];
planner.put(requests);
planner.put({ tracks: [written, resolved] });
const snapshot: Snapshot = { ...planner.snapshot(), scenario };
const plain: Planner = planner;
planner = await restorePlanner(snapshot);
export const all: Awaited<ReturnType<typeof createPlanner>>[] = [plain, planner];

// A survey may have no rate, and a program from when it had to have one computes with it.
const timed: SurveyInput = { id: 'timed', band: [1, 2], every: '2 s' };
export const faster = (survey = timed): SurveyInput => ({ ...survey, rate: survey.rate * 2 });
