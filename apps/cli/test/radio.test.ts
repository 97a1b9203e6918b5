import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { radioWorld, repositoryFile, runCli, sensorAt, startRadio } from '@tuneplan/test-support';
import { describe, expect, it, onTestFinished, vi } from 'vitest';

const until = (check) => vi.waitFor(check, { timeout: 90_000, interval: 20 });
const world = radioWorld([sensorAt(433.92, 500)]);

describe('tuneplan radio', () => {
  it('lists the truth, and names the file and the place of a mistake', () => {
    const run = (input) =>
      runCli(['radio', '-', '--truth', '2', '--json'], { input: JSON.stringify(input) });
    const sent = run({ ...world, surveys: undefined })
      .stdout.trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(sent).toMatchObject(Array(4).fill({ frequency: 433_920_000, message: { id: 1 } }));
    const { status, stderr } = run(radioWorld([{ ...sensorAt(433.92, 500), signal: 'fsk' }]));
    expect(status).toBe(2);
    expect(stderr).toMatch(/standard input: .*emitters\[0\].*signal.*fsk-sensor/);
  });

  it('serves samples, reports commands, and says when its port is taken', async () => {
    const radio = await startRadio(world);
    onTestFinished(radio.stop);
    const socket = connect(radio.port, '127.0.0.1')
      .resume()
      .on('error', () => undefined);
    socket.write(Buffer.from([1, 0, 0, 1, 0]));
    await until(() => expect(socket.bytesRead).toBeGreaterThan(2 ** 18));
    await until(() => expect(radio.valuesOf(1)).toEqual([256]));
    socket.destroy();
    const { status, stderr } = runCli(['radio', '-', `--port=${radio.port}`], {
      input: JSON.stringify(world),
    });
    expect(status).toBe(2);
    expect(stderr).toContain(`cannot listen on port ${radio.port}: address already in use`);
  });
});

it('the demo finds a signal while its usual port is busy, and leaves nothing behind', async () => {
  const squatter = createServer()
    .on('error', () => undefined)
    .listen(8433, '127.0.0.1');
  const demo = spawn(process.execPath, [repositoryFile('tools/demo.mjs')]);
  onTestFinished(() => void (squatter.close(), demo.kill()));
  let printed = '';
  demo.stdout.on('data', (text) => (printed += text));
  await until(() => expect(printed).toMatch(/Open http[^]* found /));
  const [, url] = /Open (\S+)/.exec(printed);
  expect(url).not.toContain(':8433/');
  expect((await fetch(url)).status).toBe(200);
  demo.kill('SIGINT');
  // The commands share its standard error, which closes only when all have ended.
  demo.stderr.resume();
  expect(await once(demo, 'close')).toEqual([0, null]);
});
