// Two rules of Windows, imposed on this system's files. Nothing here runs on Windows.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { createPlanner } from '@tuneplan/planner';
import { scratchFolder } from '@tuneplan/test-support';
import { afterAll, afterEach, expect, test, vi } from 'vitest';
import { GrowingFile } from '../src/commands/drive/growing-file.js';
import { StateFile } from '../src/commands/stream/state-file.js';

const folder = scratchFolder(afterAll);
const denied = () => Object.assign(new Error('operation not permitted'), { code: 'EPERM' });
afterEach(() => (vi.restoreAllMocks(), syncBuiltinESMExports()));

function replace(name, implementation) {
  const real = fs[name];
  vi.spyOn(fs, name).mockImplementation((...args) => implementation(real, ...args));
  syncBuiltinESMExports();
}

test('a journal is closed before it is replaced, and goes on if that fails', async () => {
  const open = new Map();
  let isFull = false;
  replace('openSync', (real, path, ...rest) => {
    const descriptor = real(path, ...rest);
    open.set(descriptor, path);
    return descriptor;
  });
  replace('closeSync', (real, descriptor) => (open.delete(descriptor), real(descriptor)));
  replace('renameSync', (real, from, to) => {
    if (isFull || [...open.values()].some((path) => fs.realpathSync(path) === to)) throw denied();
    real(from, to);
  });
  const system = {
    nodes: 1,
    slotMs: 100,
    receiverTypes: [{ id: 'a', preset: 'rtl-sdr', perNode: 1 }],
  };
  const snapshot = (await createPlanner({ version: 1, unit: 'MHz', system })).snapshot();
  const change = { message: '{"type":"plan"}', replyDigest: '0' };
  const path = join(folder, 'state');
  const file = new StateFile(path, false);
  for (let round = 0; round < 2; round++) {
    file.replace('tuneplan-journal', snapshot);
    expect(file.append(change)).toBe(true);
  }
  isFull = true;
  expect(() => file.replace('tuneplan-journal', snapshot)).toThrow('not permitted');
  expect(file.append(change)).toBe(true);
  expect((await new StateFile(path, false).load()).changes).toHaveLength(2);
  expect(file.takeJournal().changes).toHaveLength(2);
});

test('a file that is open for appending is cut by its name', async () => {
  // The first try is on the descriptor that appends.
  let tries = 0;
  replace('ftruncateSync', (real, ...args) => {
    if (tries++ === 0) throw denied();
    real(...args);
  });
  const path = join(folder, 'power.csv');
  const file = await GrowingFile.append(path);
  await file.add(Buffer.from('whole\nha'));
  await file.cutTo(6);
  await file.add(Buffer.from('next\n'));
  await file.close();
  expect(fs.readFileSync(path, 'utf8')).toBe('whole\nnext\n');
});
