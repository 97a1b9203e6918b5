// One input just past each limit, which is the hardest kind to refuse early.
import { LIMITS as INSTANCE_LIMITS } from '@tuneplan/micntp';
import { LIMITS } from '@tuneplan/model';
import { WORLD_LIMITS } from '@tuneplan/simulator';

export interface OversizedInput {
  kind: string;
  limit: string;
  /** The file's name follows these words. The stream gets the file on standard input. */
  command: readonly string[];
  /** The file's text, or the size of a file whose content does not matter. */
  content(): string | number;
  /** What the refusal must say, so that no other complaint passes for it. */
  message: RegExp;
}

type Case = [limit: string, message: RegExp, content: () => object | string | number];

const many = <T>(length: number, make: (at: number) => T): T[] =>
  Array.from({ length }, (_, at) => make(at));
const past = <T>(limit: number, make: (at: number) => T): T[] => many(limit + 1, make);
const repeated = (count: number, item: string): string =>
  `[${`${item},`.repeat(count - 1)}${item}]`;

const band = [100, 101];
const receiverType = { id: 'r', range: [100, 7000], perNode: 1, shapes: [{ width: [1, 10] }] };
const system = { nodes: 1, slotMs: 20, receiverTypes: [receiverType] };
const scenario = (fields: object): object => ({ version: 1, unit: 'MHz', system, ...fields });
const withSystem = (fields: object): object => scenario({ system: { ...system, ...fields } });
const withType = (fields: object): object =>
  withSystem({ receiverTypes: [{ ...receiverType, ...fields }] });
const world = (fields: object): object =>
  scenario({ surveys: [{ id: 's', band, rate: 0.1 }], emitters: [{ id: 'e', band }], ...fields });
const track = (at: number, emitters = 1): object => ({
  id: `t${at}`,
  rate: 0.1,
  emitters: many(emitters, () => ({ band })),
});

const jsonCases: Case[] = [
  ['nesting', /nesting/, () => `{"a":${'['.repeat(100_000)}${']'.repeat(100_000)}}`],
  [
    'lists and objects',
    /lists and objects/,
    () => `{"a":${repeated(LIMITS.listsAndObjects, '[]')}}`,
  ],
];

const lineCases: Case[] = [
  ['line length', /line length limit/, () => ' '.repeat(LIMITS.jsonBytes + 1)],
  ...jsonCases,
];

const documentCases: Case[] = [
  ['file size', /file size limit/, () => LIMITS.jsonBytes + 1],
  ...jsonCases,
  ['YAML size', /of YAML, over the limit/, () => `a: ${'x'.repeat(LIMITS.yamlBytes)}`],
  ['YAML nesting', /nesting/, () => `a: ${'['.repeat(100_000)}`],
  [
    'YAML aliases',
    /aliases/,
    () =>
      `a0: &a0 [x]\n${many(9, (at) => `a${at + 1}: &a${at + 1} ${repeated(9, `*a${at}`)}\n`).join('')}`,
  ],
];

const requestCases: [string, RegExp, () => object][] = [
  ['requests', /requests, over/, () => ({ tracks: past(LIMITS.requests, (at) => track(at)) })],
  [
    'emitters',
    /emitters, over/,
    () => ({ tracks: past(LIMITS.emitters / 10, (at) => track(at, 10)) }),
  ],
  [
    'user requests',
    /user requests, over/,
    () => ({
      users: past(LIMITS.users, (at) => ({
        id: `u${at}`,
        bands: [band],
        nodes: [0],
        slots: [at, at],
      })),
    }),
  ],
  [
    'noise bands',
    /noise bands, over/,
    () => ({ noise: past(LIMITS.noise, (at) => ({ id: `n${at}`, band })) }),
  ],
];

const scenarioCases: Case[] = [
  ...documentCases,
  ...requestCases.map(([limit, message, requests]): Case => [
    limit,
    message,
    () => scenario(requests()),
  ]),
  [
    'requests, in YAML',
    /YAML tokens, over/,
    () =>
      `version: 1\nunit: MHz\nsystem: ${JSON.stringify(system)}\nsurveys:\n` +
      past(LIMITS.requests, (at) => `- {id: s${at}, band: [1, 2], rate: 1}\n`).join(''),
  ],
  ['frequency', /at most/, () => withType({ range: [0, `${LIMITS.frequencyHz + 1} Hz`] })],
  [
    'sub-surveys',
    /sub-surveys, over/,
    () => scenario({ options: { surveyStep: '1 Hz' }, surveys: [{ id: 's', band, rate: 0.1 }] }),
  ],
  ['nodes', /nodes, over/, () => withSystem({ nodes: LIMITS.nodes + 1 })],
  [
    'receiver types',
    /types, over/,
    () =>
      withSystem({
        receiverTypes: past(LIMITS.receiverTypes, (at) => ({ ...receiverType, id: `r${at}` })),
      }),
  ],
  ['receivers', /receivers, over/, () => withType({ perNode: LIMITS.receivers + 1 })],
  [
    'shapes',
    /shapes, over/,
    () => withType({ shapes: past(LIMITS.shapesPerType, () => ({ width: band })) }),
  ],
  [
    'bands in a shape',
    /bands, over/,
    () =>
      withType({ shapes: [{ bands: past(LIMITS.bandsPerShape, (at) => [2 * at, 2 * at + 1]) }] }),
  ],
  [
    'plan length',
    /slots in a plan, over/,
    () => scenario({ options: { planLength: LIMITS.planLength + 1 } }),
  ],
  [
    'cells in a plan',
    /cells.*over/,
    () => ({
      ...withType({ perNode: 1000 }),
      options: { planLength: LIMITS.planCells / 1000 + 1 },
    }),
  ],
  [
    'crowding',
    /block and a goal.*over the limit/,
    () => {
      // Each window holds half of the tracks, and no two hold the same half.
      const count = 2 * Math.ceil(Math.sqrt(2 * LIMITS.crowding));
      const emitter = (at: number): object => ({
        band: many(2, (end) => 200 + (20 * (at + end)) / count),
      });
      return scenario({ tracks: many(count, (at) => ({ ...track(at), emitters: [emitter(at)] })) });
    },
  ],
];

const worldCases: Case[] = [
  ...documentCases,
  [
    'groups',
    /groups, over/,
    () => world({ emitters: past(WORLD_LIMITS.groups, (at) => ({ id: `e${at}`, band })) }),
  ],
  [
    'emitters',
    /emitters at a time/,
    () => world({ emitters: [{ id: 'e', band, count: WORLD_LIMITS.emitters + 1 }] }),
  ],
  [
    'slots',
    /slots in a run/,
    () => world({ seconds: (WORLD_LIMITS.slots * system.slotMs) / 1000 + 1 }),
  ],
  [
    'slot length',
    /ms in a slot/,
    () => world({ system: { ...system, slotMs: WORLD_LIMITS.slotMs + 1 } }),
  ],
];

const item = (id: string, fields: object = {}): object => ({ id, intervals: [[0, 1]], ...fields });
const items = (count: number): string => repeated(count, JSON.stringify(item('i')));

/** Every cover contains every target. Two intervals a cover rule out the sweeps, which need no matrix. */
function dense(pairs: number, targetFields: object): object {
  const side = Math.ceil(Math.sqrt(pairs)) + 1;
  return {
    covers: many(side, (at) =>
      item(`c${at}`, {
        intervals: [
          [0, 2],
          [at + 3, at + 4],
        ],
      }),
    ),
    targets: many(side, (at) => item(`t${at}`, targetFields)),
  };
}

const instanceCases: Case[] = [
  ['file size', /file size limit/, () => 2 ** 29],
  jsonCases[0],
  ['covers', /limit of \S+ covers/, () => `{"covers":${items(INSTANCE_LIMITS.covers + 1)}}`],
  ['targets', /limit of \S+ targets/, () => `{"targets":${items(INSTANCE_LIMITS.targets + 1)}}`],
  [
    'intervals',
    /limit of \S+ intervals/,
    () => `{"covers":[{"id":"c","intervals":${repeated(INSTANCE_LIMITS.intervals + 1, '[0,1]')}}]}`,
  ],
  [
    'cost',
    /cost/,
    () => ({ covers: [item('c', { cost: 2 * INSTANCE_LIMITS.cost })], targets: [] }),
  ],
  [
    'demand',
    /demand/,
    () => ({ covers: [], targets: [item('t', { demand: INSTANCE_LIMITS.demand + 1 })] }),
  ],
  ['matrix entries', /matrixEntries/, () => dense(INSTANCE_LIMITS.matrixEntries, {})],
  [
    'nested intervals',
    /nestedIntervals/,
    () => dense(INSTANCE_LIMITS.nestedIntervals, { size: [1] }),
  ],
];

const orLibraryCases: Case[] = [
  ['OR-Library rows', /rows.*limit/, () => `${INSTANCE_LIMITS.targets + 1} 1`],
  ['OR-Library columns', /columns.*limit/, () => `1 ${INSTANCE_LIMITS.covers + 1}`],
];

const streamCases: Case[] = [
  ...lineCases,
  ...requestCases.map(([limit, message, requests]): Case => [
    limit,
    message,
    () => ({ op: 'put', ...requests() }),
  ]),
];

function inputs(kind: string, command: string[], cases: Case[]): OversizedInput[] {
  return cases.map(([limit, message, make]) => ({
    kind,
    limit,
    command,
    message,
    content() {
      const content = make();
      return typeof content === 'object' ? JSON.stringify(content) : content;
    },
  }));
}

export const oversizedInputs = [
  ...inputs('scenario', ['plan'], scenarioCases),
  ...inputs('world', ['simulate'], worldCases),
  ...inputs('instance', ['solve'], instanceCases),
  ...inputs('instance', ['solve', '--from=scp'], orLibraryCases),
  ...inputs('plan', ['check', 'examples/two-dongles.yaml'], lineCases),
  ...inputs('stream', ['stream', 'examples/two-dongles.yaml'], streamCases),
];
