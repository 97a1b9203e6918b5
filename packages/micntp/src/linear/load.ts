import { MicntpError } from '../error.js';
import { minimize } from './minimize.js';
import type { LinearSolver } from './program.js';

/** Where HiGHS's WebAssembly is. Node needs neither; a browser bundle usually needs one. */
export interface LinearSolverSource {
  wasmUrl?: string | URL;
  wasmBinary?: ArrayBuffer | Uint8Array;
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

async function load({ wasmUrl, wasmBinary }: LinearSolverSource): Promise<LinearSolver> {
  const { default: loadHighs } = await import('highs');
  const silent = (): void => {};
  const highs = await loadHighs({
    print: silent,
    printErr: silent,
    ...(wasmUrl && { locateFile: () => String(wasmUrl) }),
    ...(wasmBinary && { wasmBinary }),
  });
  return { minimize: (program, options = {}) => minimize(highs, program, options) };
}
