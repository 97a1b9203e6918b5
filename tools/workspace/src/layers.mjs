/**
 * The arrows of docs/architecture.md. A project's source may import what it reaches by following
 * them, and nothing else. Each name is that of a project's folder.
 *
 * @type {Readonly<Record<string, readonly string[]>>}
 */
export const BUILDS_ON = {
  documents: [],
  intervals: [],
  signal: [],
  rhythms: [],
  micntp: ['documents', 'intervals'],
  rosters: ['micntp'],
  model: ['documents', 'intervals'],
  blocks: ['model'],
  allocation: ['blocks', 'micntp'],
  construction: ['blocks'],
  deadlines: ['construction', 'micntp'],
  planner: ['allocation', 'deadlines'],
  simulator: ['planner'],
  sdr: ['model', 'micntp', 'signal'],
  report: ['simulator'],
  cli: ['report', 'rosters', 'sdr'],
};

/** The projects whose tests may run the built command and read any built library. */
export const END_TO_END = ['apps/cli', 'apps/report', 'tools/packaging'];

/**
 * @param {string} project
 * @returns {string[]}
 */
export function mayImport(project) {
  return [...new Set(BUILDS_ON[project].flatMap((next) => [next, ...mayImport(next)]))];
}
