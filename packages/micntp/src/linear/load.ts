import { MicntpError } from '../error.js';
import { minimize } from './minimize.js';
import type { LinearSolver } from './program.js';

export interface LinearSolverSource {
  /** Where highs.wasm is. Node finds it unaided; a browser bundle usually does not. */
  wasmUrl?: string | URL;
}

let loading: Promise<LinearSolver> | undefined;

/** Loads HiGHS on the first call. Later calls share that copy, whatever their `source`. */
export function loadLinearSolver(source: LinearSolverSource = {}): Promise<LinearSolver> {
  loading ??= load(source).catch((cause: unknown) => {
    loading = undefined;
    throw new MicntpError(
      'solver-unavailable',
      `cannot load HiGHS (${String(cause)}); tell loadLinearSolver where highs.wasm is`,
      { cause },
    );
  });
  return loading;
}

async function load({ wasmUrl }: LinearSolverSource): Promise<LinearSolver> {
  const { default: loadHighs } = await import('highs');
  const silent = (): void => {};
  const highs = await loadHighs({
    print: silent,
    printErr: silent,
    ...(wasmUrl && { locateFile: () => String(wasmUrl) }),
  });
  return { minimize: (program, options = {}) => minimize(highs, program, options) };
}
