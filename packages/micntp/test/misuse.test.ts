import { expect, test } from 'vitest';
import {
  belongsTo,
  classify,
  fromSetCover,
  parseInstance,
  parseOrLibrary,
  solve,
  verify,
} from '@tuneplan/micntp';
import { countOperations, fromVertexCover, hasConsecutiveOnes } from '@tuneplan/micntp/testing';

const instance = {
  covers: [{ id: 'c', intervals: [[0, 4]] }],
  targets: [{ id: 't', intervals: [[1, 2]] }],
};
const bytes = new TextEncoder().encode('1 1 1 1 1');
const side = { intervals: 1 };

test.each([
  ['covers.intervals', () => classify({ covers: { intervals: 2.5 }, targets: side })],
  ['targets.intervals', () => classify({ covers: side })],
  ['targets.demand', () => classify({ covers: side, targets: { ...side, demand: true } })],
  ['Infinity, got nothing', () => belongsTo(instance, instance)],
  ['await the result', () => verify(instance, solve(instance))],
  ['amounts by cover id', () => verify(instance, { selection: ['c'] })],
  ['an object of amounts', () => verify(instance, { selection: new Map([['c', 1]]) })],
  ['got bytes', () => parseInstance(bytes)],
  ['decode them', () => parseOrLibrary(bytes, 'scp')],
  ['columns: expected a list', () => fromSetCover({ rowCount: 2 })],
  ['columns[0]: expected { rows', () => fromSetCover({ rowCount: 2, columns: [[0, 1]] })],
  ['edges[0]: expected two vertices from 0 to 1', () => fromVertexCover(2, [[1, 2]])],
  ['got "rows"', () => hasConsecutiveOnes('rows')],
  ['got "mip"', () => countOperations(instance, 'mip')],
])('a slip in plain JavaScript is refused with %j', async (message, call) => {
  await expect(async () => call()).rejects.toMatchObject({
    name: 'MicntpError',
    code: 'invalid-input',
    message: expect.stringContaining(message),
  });
});
