// The releases, and all that is excused in each. Excuse only a result that was wrong or that was
// never promised, and tell users of it in docs/upgrading.md. Anything else is a break: mend it.

/** Replaces text that stands once in a file of the release, so that the rest of its test holds. */
export interface Edit {
  readonly file: string;
  readonly was: string;
  readonly now: string;
}

/** A test that must now fail, by the end of its name, and what its failure must say. */
export interface Failure {
  readonly file: string;
  readonly test: string;
  readonly says: RegExp;
}

interface Excuse {
  readonly why: string;
  readonly edits?: readonly Edit[];
  readonly failures?: readonly Failure[];
  /** Members that a type now requires and did not then, as `Type.member`. */
  readonly required?: readonly string[];
}

export interface Release {
  readonly commit: string;
  readonly corrected: readonly Excuse[];
  /** What its tests need in order to run here. They expect what they did. */
  readonly adapted: readonly Edit[];
  /** Test files that need a process of their own. */
  readonly isolated: readonly string[];
  /** Test files that use inner files as they load, and have no test of the public API. */
  readonly inner?: readonly string[];
}

export const DOCS = 'tools/packaging/test/docs.test.ts';

/** It takes the commands from an inner file, and also has a list of them. */
const MANNERS: readonly Edit[] = [
  {
    file: 'apps/cli/test/manners.test.ts',
    was: 'commandsUnder(createProgram())',
    now: `Object.keys(shortRuns).map((name) => ({ name, words: name.split(' '), command: { commands: [] } }))`,
  },
  { file: 'apps/cli/test/manners.test.ts', was: 'it.each(commands)', now: 'it.skip.each([[]])' },
];

/** Today's build is linked in, so a bundler finds it outside the release's folder. */
const LINKED_BUILD: Edit = {
  file: 'apps/report/test/packages-in-browser.test.ts',
  was: `inputs.filter((path) => path.startsWith('packages/'))`,
  now: `inputs.filter((path) => !path.includes('node_modules')).flatMap((path) => /packages\\/.*/.exec(path)?.[0] ?? [])`,
};

const NOW_PROVED_HARD = [
  '(2-I | 1-I)',
  '(2-I; cost, no containment | 1-I)',
  '(1-I; type | 1-I)',
  '(1-I | 1-I; size)',
];

const UNUSED_COLUMNS: Excuse = {
  why: 'Columns of a list were dropped in silence. A note now names them.',
  edits: [
    {
      file: 'packages/sdr/test/lists.test.ts',
      was: `format: 'chirp', notes: []`,
      now: `format: 'chirp', notes: [expect.stringMatching(/^Columns that were not used/)]`,
    },
  ],
};

const FORMER_STATE: Excuse = {
  why: 'A server kept the settings of its last client, so `drive` clears them before it sets the rate.',
  edits: [
    {
      file: 'apps/cli/test/drive.test.ts',
      was: '({ connection }) => connection === 2)',
      now: '({ connection, id }) => connection === 2 && id <= SAMPLE_RATE)',
    },
  ],
};

/** Oldest first. */
export const RELEASES: readonly Release[] = [
  {
    commit: '171cbb6',
    corrected: [
      UNUSED_COLUMNS,
      {
        why: 'Four families whose complexity was unknown are proved NP-hard.',
        edits: NOW_PROVED_HARD.map((family) => ({
          file: 'packages/micntp/test/family.test.ts',
          was: `['${family}', 'unknown'`,
          now: `['${family}', 'NP-hard'`,
        })),
      },
      {
        why: '`import` wrote "every 5 s" as an average rate, which allowed longer gaps. It is a deadline.',
        edits: [
          {
            file: 'apps/cli/test/import.test.ts',
            was: 'band: [144, 146], rate: 0.05',
            now: `band: [144, 146], every: '5 s'`,
          },
          {
            file: 'apps/cli/test/import.test.ts',
            was: 'rate }) => rate)).toEqual(Array(17).fill(0.25).with(3, 1))',
            now: `every }) => every)).toEqual(Array(17).fill('1 s').with(3, '250 ms'))`,
          },
          { file: 'docs/receivers.md', was: 'rate: 0.05 } # every 5 s', now: 'every: "5 s" }' },
        ],
      },
      {
        why: 'rtl_433 decoded no FSK in the wide windows of a plan, so it is tuned to the sensors unless told otherwise.',
        edits: [
          {
            file: 'apps/cli/test/export.test.ts',
            was: `scenario, '-', '--device'`,
            now: `scenario, '-', '--keep-rate', '--device'`,
          },
        ],
      },
      FORMER_STATE,
      {
        why: '`import` wrote no `settle`, so plans retuned faster than a dongle can follow.',
        edits: [
          { file: 'apps/cli/test/drive.test.ts', was: `'30%',`, now: `'30%', '--settle', '0',` },
        ],
      },
      {
        why: 'A seed fixes the plans within a release only. These serve every request as well.',
        failures: [
          {
            file: DOCS,
            test: 'README.md > runs the console block at line 12',
            says: /Got, with status 0:.*Over 1200 slots: shortfall 0\.0000, starved 0,/s,
          },
        ],
      },
      {
        why: 'Programs for ad729d2 read these, and no type lets one program leave out what another reads.',
        required: [
          ...['requests', 'unit', 'nextSlot', 'givenUp'].map((member) => `Planner.${member}`),
          ...['Solved.variables', 'Infeasible.variables', 'Infeasible.conflict'],
          ...['CheckResult.late', 'CheckResult.retunes'],
        ],
      },
    ],
    adapted: [
      ...MANNERS,
      LINKED_BUILD,
      // Which parts of the bundle are loaded is an inner matter.
      { file: 'apps/cli/test/manners.test.ts', was: `\n      libraries: ['commander'],`, now: '' },
      { file: 'apps/cli/test/manners.test.ts', was: `'highs', 'zod', `, now: `'highs', ` },
    ],
    // It expects that HiGHS has not been loaded yet.
    isolated: ['packages/micntp/test/linear.test.ts'],
  },
  {
    commit: 'ad729d2',
    corrected: [
      UNUSED_COLUMNS,
      FORMER_STATE,
      {
        why: 'Tables were misread with no sign of it, so standard error says how they were understood.',
        edits: [
          {
            file: 'docs/channel-lists.md',
            was: 'read as CHIRP.\n',
            now: 'read as CHIRP.\n  Columns that were not used: "Location", "Duplex".\n',
          },
          { file: 'docs/solver-csv.md', was: 'week.csv --csv\n', now: 'week.csv --csv\n...\n' },
          { file: 'docs/solver.md', was: '-o roster.html\n', now: '-o roster.html\n...\n' },
        ],
      },
      {
        why: 'Three families whose complexity was unknown are proved polynomial, and one has a better method.',
        edits: [
          [
            '(1-I | 1-I; no containment, size)',
            `'unknown', 'portfolio'`,
            `'polynomial', 'dynamic-program'`,
          ],
          [
            '(1-I; max | 1-I; demand in N, penalty)',
            `'unknown', 'mip'`,
            `'polynomial', 'consecutive-ones-lp'`,
          ],
          ['(1-I; cost | 1-I; penalty)', `'unknown', 'mip'`, `'polynomial', 'consecutive-ones-lp'`],
          [
            '(1-I; no containment, limits | 1-I; no containment)',
            `'NP-hard', 'mip'`,
            `'NP-hard', 'portfolio'`,
          ],
        ].map(([family, was, now]) => ({
          file: 'packages/micntp/test/family.test.ts',
          was: `['${family}', ${was}`,
          now: `['${family}', ${now}`,
        })),
      },
      {
        why: 'The estimates of `settle` were too short, so signals were shown at wrong frequencies.',
        edits: [
          ...[
            [60, 140],
            [530, 610],
            [16, 107],
            [8, 20],
            [12, 99],
          ].map(([was, now]) => ({
            file: 'packages/sdr/test/import.test.ts',
            was: `'usual', '${was} ms'`,
            now: `'usual', '${now} ms'`,
          })),
          {
            file: 'apps/cli/test/drive-exec.test.ts',
            was: 'has no settle, so 100 ms',
            now: 'has no settle, so 140 ms',
          },
          { file: 'apps/cli/test/import.test.ts', was: `'60 ms'`, now: `'140 ms'` },
          { file: 'apps/cli/test/import.test.ts', was: `'16 ms'`, now: `'107 ms'` },
          {
            file: 'docs/receivers.md',
            was: '"60 ms" # deaf for this long after a retune: about 5 ms to lock, and 55 ms of stale samples',
            now: '"140 ms" # deaf for this long after a retune: an estimate; drive --measure-settle measures it',
          },
          {
            file: 'packages/sdr/test/reception.test.ts',
            was: `'100 ms', [/no settle, so 100 ms`,
            now: `'140 ms', [/no settle, so 140 ms`,
          },
        ],
      },
      {
        why: 'Spectra were never promised more digits than their samples have, which is seven.',
        edits: [
          {
            file: 'packages/signal/test/spectrum.test.ts',
            was: 'size * size), 10)',
            now: 'size * size), 7)',
          },
        ],
      },
      {
        why: 'The generators were too weak to refute false claims. The stronger ones shrink to another counterexample.',
        edits: [{ file: 'docs/complexity.md', was: 'cost 3, optimum 1', now: 'cost 2, optimum 1' }],
      },
      {
        why: 'A loop that never hears a request starves it, however short one lap is.',
        edits: [
          {
            file: 'packages/model/test/time.test.ts',
            was: 'late: 1, starved: 0, goals: [{ hits: 0 }]',
            now: 'late: 1, starved: 1, goals: [{ hits: 0 }]',
          },
        ],
      },
    ],
    adapted: [...MANNERS, LINKED_BUILD],
    isolated: [],
    inner: ['packages/micntp/test/early-end.test.ts'],
  },
];
