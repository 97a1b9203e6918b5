// Runs `tuneplan drive --detect --page` on a simulated radio, until Ctrl-C.
// Further arguments go to `drive`: npm run demo -- --power sweep.csv
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { devNull } from 'node:os';
import process from 'node:process';
import { createInterface } from 'node:readline';
import { fileURLToPath, URL } from 'node:url';

const file = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const say = (text) => process.stdout.write(`${text}\n`);
/** The same each time, so that an open page picks up the next run. */
const USUAL_PAGE_PORT = 8433;

const children = [];
let stopping = false;

function stop() {
  stopping = true;
  for (const child of children.toReversed()) child.kill();
}

/** When either command ends, so does the other. */
function tuneplan(...args) {
  const child = spawn(process.execPath, [file('apps/cli/dist/main.js'), ...args], {
    // npm runs scripts in the project's folder, and a user's paths count from their own.
    cwd: process.env.INIT_CWD,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  child.on('exit', (status) => {
    if (!stopping) process.exitCode = status ?? 1;
    stop();
  });
  children.push(child);
  if (stopping) child.kill();
  return createInterface(child.stdout);
}

async function isFree(port) {
  const probe = createServer().listen(port, '127.0.0.1');
  try {
    await once(probe, 'listening');
    await once(probe.close(), 'close');
    return true;
  } catch {
    return false;
  }
}

function decoderFlags() {
  if (spawnSync('rtl_433', ['-V']).error) {
    say(
      'With rtl_433 installed (Debian: apt install rtl-433), this would also decode two sensors.',
    );
    return [];
  }
  return ['garden', 'greenhouse'].map(
    (id) => `--exec=${id}=rtl_433 -r cu8:- -M time:iso -F json 2>${devNull}`,
  );
}

function drive(server, pagePort) {
  const flags = ['--server', server, '--detect', '--detect-silence=10s', `--page=${pagePort}`];
  const scenario = file('examples/one-dongle.yaml');
  tuneplan('drive', scenario, ...flags, ...decoderFlags(), ...process.argv.slice(2)).on(
    'line',
    (line) => {
      const url = /http:\/\/127\.0\.0\.1:\d+\//.exec(line)?.[0];
      // The page shows the retunes and the messages, which would scroll its address away.
      if (url) say(`\nOpen ${url} to watch. Ctrl-C stops.\n`);
      else if (!stopping && !/ tuned to | (garden|greenhouse): /.test(line)) say(line);
    },
  );
}

for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, stop);
process.stdout.on('error', stop);

const pagePort = (await isFree(USUAL_PAGE_PORT)) ? USUAL_PAGE_PORT : 0;
const world = file('examples/worlds/neighbourhood.yaml');
tuneplan('radio', world, '--port=0', '--json').once('line', (line) => {
  const { address } = JSON.parse(line);
  say(`A simulated radio is serving rtl_tcp at ${address}.`);
  drive(address, pagePort);
});
