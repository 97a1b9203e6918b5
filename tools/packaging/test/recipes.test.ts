// The decoders' commands of docs/recipes.md, on a signal. No clock is involved: a stay is made at once.
import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { Decoder, usualBlockBytes } from '@tuneplan/sdr/decoders';
import { ChannelFeed } from '@tuneplan/sdr/receive';
import { encodeSamples } from '@tuneplan/signal';
import { SimulatedRadio } from '@tuneplan/simulator';
import { radioWorld, repositoryFile, scratchFolder, sensorAt } from '@tuneplan/test-support';
import { afterAll, expect, onTestFinished, test, vi } from 'vitest';

const RATE = 960_000;
const folder = scratchFolder(afterAll);
const page = readFileSync(repositoryFile('docs/recipes.md'), 'utf8');
const until = (condition) => vi.waitUntil(condition, { timeout: 30_000, interval: 10 });

function lacks(...programs) {
  const missing = programs.filter((name) => spawnSync('sh', ['-c', `command -v ${name}`]).status);
  if (missing.length > 0) console.warn(`Skipping a recipe: put ${missing.join(' and ')} on PATH.`);
  return missing.length > 0;
}

/** Runs the first recipe for a program on one stay, 200 kHz off the channel. Gives its lines so far. */
function decode(program, frequency, samplesAt, edit = (command) => command) {
  const pattern = `(?:--exec-format (\\w+) --exec-rate (\\d+) \\\\\\s+)?--exec '\\w+=(${program} [^']+)'`;
  const [, modulation, rate = 250_000, command] = new RegExp(pattern).exec(page);
  const [sampleRate, format, lines] = [Number(rate), modulation ?? 'cu8', []];
  const blockBytes = usualBlockBytes(command, format);
  const decoder = new Decoder(
    {
      id: 'a',
      command: `cd '${folder}'; ${edit(command)}`,
      frequency,
      sampleRate,
      format,
      blockBytes,
    },
    ({ line }) => line && lines.push(line),
  );
  onTestFinished(() => decoder.close());
  const feed = new ChannelFeed({
    emitters: [{ band: [frequency - 6250, frequency + 6250] }],
    sampleRate,
    format: 'cu8',
    modulation,
    write: (bytes) => decoder.write(bytes),
    pause: () => decoder.endStay(),
  });
  const center = frequency - 200_000;
  const stay = { receiver: 0, center, sampleRate: RATE, bands: [[center - 4e5, center + 4e5]] };
  feed.take({ stay, time: 0, offset: 0, data: samplesAt(center) });
  feed.endStay(stay);
  return lines;
}

test.skipIf(lacks('rtl_433', 'mosquitto_pub')).each([
  [315, 'fsk-sensor'],
  [868.3, 'fsk-sensor'],
  [868.3, 'ook-sensor'],
])(
  'rtl_433 publishes the true frequency and time at %d MHz, of an %s',
  async (megahertz, signal) => {
    // Enough of a broker to accept a client, and keep what it sends.
    let published = '';
    const broker = createServer((socket) => {
      socket
        .on('error', () => undefined)
        .once('data', () => socket.write(Buffer.of(0x20, 2, 0, 0)));
      socket.on('data', (data) => (published += data.toString('latin1')));
    });
    await once(broker.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void broker.close());
    const samplesAt = (center) => {
      const data = new Uint8Array(2 * 0.7 * RATE);
      new SimulatedRadio(radioWorld([sensorAt(megahertz, 300, signal)])).read(data, 1, {
        center,
        sampleRate: RATE,
      });
      return data;
    };
    const started = Date.now();
    decode('rtl_433', megahertz * 1e6, samplesAt, (command) =>
      command.replace('1883', `${broker.address().port}`),
    );
    await until(() => published.includes('}'));
    const {
      time,
      freq,
      freq1 = freq,
      freq2 = freq,
    } = JSON.parse(/home\/sensors(\{.*?\})/.exec(published)[1]);
    expect((freq1 + freq2) / 2).toBeCloseTo(megahertz, 1);
    expect(Date.parse(time)).toBeGreaterThan(started - 2000);
  },
  60_000,
);

test.skipIf(lacks('direwolf', 'gen_packets', 'multimon-ng')).each(['direwolf', 'multimon-ng'])(
  '%s decodes a packet in narrow FM',
  async (program) => {
    writeFileSync(join(folder, 'direwolf.conf'), /```text\n([^`]+)```/.exec(page)[1]);
    const wave = join(folder, 'packet.wav');
    execFileSync('gen_packets', ['-r', '48000', '-a', '180', '-o', wave, '-'], {
      input: 'N0CALL>APRS:>heard you',
    });
    const audio = new Int16Array(Uint8Array.from(readFileSync(wave).subarray(44)).buffer);
    const samplesAt = (center) => {
      const samples = new Float32Array(2 * (20 * audio.length + RATE / 2));
      for (let at = 0, phase = 0; at < samples.length; at += 2) {
        const deviation = (3000 * (audio[Math.floor(at / 40)] ?? 0)) / 32_768;
        phase += (2 * Math.PI * (144.8e6 + deviation - center)) / RATE;
        samples[at] = 0.1 * Math.cos(phase);
        samples[at + 1] = 0.1 * Math.sin(phase);
      }
      return encodeSamples(samples, 'cu8');
    };
    const lines = decode(program, 144.8e6, samplesAt);
    await until(() => lines.length > 0 && lines.join().includes('heard you'));
    expect(lines.join()).toContain('N0CALL');
  },
  60_000,
);
