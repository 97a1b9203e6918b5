import { cpus } from 'node:os';

interface Suite {
  run(args: readonly string[]): Promise<void>;
}

/** Each suite checks its answers, then prints Markdown tables for docs/benchmarks.md. */
const suites = new Map<string, () => Promise<Suite>>([
  ['steps', () => import('./steps.js')],
  ['quality', () => import('./quality.js')],
  ['live', () => import('./live.js')],
  ['endurance', () => import('./endurance.js')],
  ['cover', () => import('./cover.js')],
  ['line-solver', () => import('./line-solver.js')],
  ['orlib', () => import('./orlib.js')],
  ['report', () => import('./report.js')],
  ['simulation', () => import('./simulation.js')],
  ['startup', () => import('./startup.js')],
]);

const [name = 'steps', ...args] = process.argv.slice(2);
const load = suites.get(name);
if (load === undefined) {
  console.error(`No benchmark is called "${name}". Choose from: ${[...suites.keys()].join(', ')}.`);
  process.exit(2);
}
console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}\n`);
await (await load()).run(args);
