import { expect, test } from 'vitest';
import { loadLinearSolver } from '@tuneplan/micntp';
import { refusal } from './support.js';

const numbers = (...values) => Float64Array.from(values);
const columns = (starts, rows, values) => ({
  starts: Int32Array.from(starts),
  rows: Int32Array.from(rows),
  values,
});
const triangle = {
  costs: numbers(1, 1, 1),
  rowLower: numbers(1, 1, 1),
  columns: columns([0, 2, 4, 6], [0, 1, 1, 2, 0, 2]),
};

test('a failed load says why, and the next call tries again', async () => {
  await expect(
    loadLinearSolver({ wasmUrl: new URL('absent.wasm', import.meta.url) }),
  ).rejects.toMatchObject({
    code: 'solver-unavailable',
  });
  expect(await loadLinearSolver()).toBe(await loadLinearSolver());
});

test('continuous and integer programs', async () => {
  const { minimize } = await loadLinearSolver();
  const halves = numbers(0.5, 0.5, 0.5);
  expect(minimize(triangle)).toEqual({
    status: 'optimal',
    objective: 1.5,
    bound: 1.5,
    values: halves,
    duals: halves,
  });
  expect(minimize(triangle, { algorithm: 'interior-point' }).objective).toBeCloseTo(1.5);
  expect(minimize({ ...triangle, integer: true })).toMatchObject({
    status: 'optimal',
    objective: 2,
  });
  expect(minimize({ ...triangle, columnUpper: numbers(1, 0, 0) }).status).toBe('infeasible');
  expect(minimize({ ...triangle, costs: numbers(-1, 1, 1) }).status).toBe('unbounded');
});

test('coefficients and upper limits on rows', async () => {
  const { minimize } = await loadLinearSolver();
  const program = {
    costs: numbers(-1),
    rowLower: numbers(-Infinity),
    rowUpper: numbers(6),
    columns: columns([0, 1], [0], numbers(4)),
  };
  expect(minimize(program)).toMatchObject({ objective: -1.5, duals: numbers(-0.25) });
});

test('programs with no rows or no columns', async () => {
  const { minimize } = await loadLinearSolver();
  const noRows = {
    costs: numbers(1, -1),
    columnUpper: numbers(2, 2),
    rowLower: numbers(),
    columns: columns([0, 0, 0], []),
  };
  const noColumns = { costs: numbers(), columns: columns([0], []) };
  expect(minimize(noRows)).toMatchObject({ status: 'optimal', objective: -2 });
  expect(minimize({ ...noColumns, rowLower: numbers(0) })).toMatchObject({
    status: 'optimal',
    duals: numbers(0),
  });
  expect(minimize({ ...noColumns, rowLower: numbers(1) }).status).toBe('infeasible');
});

test('a malformed program is refused', async () => {
  const { minimize } = await loadLinearSolver();
  expect(refusal(() => minimize({ ...triangle, rowLower: numbers(1) }))).toContain('invalid-input');
});
