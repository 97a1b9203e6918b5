// Decoders as they are: of the messages that were sent within a track's stays, how many does each
// unchanged program decode? The radio hops between that track and another.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { serveRtlTcp, type RtlTcpServerEvent, type SampleSource } from '@tuneplan/sdr/rtl-tcp';
import { transmissionsOf } from '@tuneplan/simulator';
import { radioWorld, sensorAt } from '@tuneplan/test-support';
import { markdownTable } from '../figures.js';
import { dongleScenario, startDrive, verdict, withRadio, type Setting } from './driving.js';

const SETTLE_MS = 60;
const AUDIO_RATE = 48_000;
const DEVIATION = 3000;

interface Message {
  readonly startSeconds: number;
  readonly endSeconds: number;
  /** What its decoded line must hold. */
  readonly mark: RegExp;
}

function hopping(megahertz: number): ReturnType<typeof dongleScenario> {
  const tracks = [megahertz, 100].map((place, at) => ({
    id: at === 0 ? 'heard' : 'other',
    emitters: [{ band: [place - 0.00625, place + 0.00625] }],
    every: '5 s',
    dwell: at === 0 ? '3 s' : '500 ms',
  }));
  return dongleScenario({ tracks }, `${SETTLE_MS} ms`);
}

/** A stay runs from the end of its settle to the next retune. The last is cut short, and left out. */
function within(sent: readonly Message[], events: readonly RtlTcpServerEvent[]): Message[] {
  const retunes = events.flatMap((event) =>
    event.event === 'command' && event.id === 1 ? event : [],
  );
  return sent.filter(({ startSeconds, endSeconds }) =>
    retunes.some(
      ({ value, seconds }, at) =>
        value > 110e6 &&
        seconds + SETTLE_MS / 1000 <= startSeconds &&
        endSeconds <= retunes[at + 1]?.seconds,
    ),
  );
}

async function rtl433(megahertz: number, seconds: number): Promise<[Message[], string]> {
  const world = radioWorld([sensorAt(megahertz, 237)]);
  const sent = transmissionsOf(world, seconds + 15).map(({ message, ...times }) => ({
    ...times,
    mark: new RegExp(
      `"temperature_C" : ${message?.temperature_C.toFixed(3)}, "humidity" : ${message?.humidity}\\b`,
    ),
  }));
  return withRadio(world, {}, async (radio) => {
    const run = startDrive(hopping(megahertz), radio.address, seconds, ['--serve', 'heard=0']);
    const { port } = await run.next('serving');
    const flags = ['-d', `rtl_tcp:127.0.0.1:${port}`, '-f', `${megahertz}M`, '-F', 'json'];
    const decoder = spawn('rtl_433', flags, { stdio: ['ignore', 'pipe', 'ignore'] });
    const output = decoder.stdout.toArray();
    await Promise.race([run.events, once(decoder, 'error')]).finally(() => decoder.kill());
    return [within(sent, radio.events), (await output).join('')];
  });
}

/** Audio messages in narrow FM, one every `periodSeconds`, 20 dB over the noise in 12.5 kHz. */
function transmitter(
  hertz: number,
  clips: readonly Int16Array[],
  periodSeconds: number,
): SampleSource {
  const noise = Float32Array.from(
    { length: 2 ** 20 + 7 },
    () => 127.5 + 14 * (Math.random() - 0.5),
  );
  let [phase, noiseAt] = [0, 0];
  return {
    read(into, startSeconds, { center, sampleRate }) {
      const isNear = Math.abs(hertz - center) < sampleRate / 2;
      for (let at = 0; at < into.length; at += 2) {
        const time = startSeconds + at / 2 / sampleRate;
        const clip = Math.floor(time / periodSeconds);
        const index = Math.floor((time - clip * periodSeconds) * AUDIO_RATE);
        const isOn = isNear && index < (clips[clip]?.length ?? 0);
        if (isOn)
          phase =
            (phase + (hertz - center + (DEVIATION * clips[clip][index]) / 32_768) / sampleRate) % 1;
        noiseAt = (noiseAt + 2) % (noise.length - 1);
        into[at] = noise[noiseAt] + (isOn ? 4 * Math.cos(2 * Math.PI * phase) : 0);
        into[at + 1] = noise[noiseAt + 1] + (isOn ? 4 * Math.sin(2 * Math.PI * phase) : 0);
      }
    },
  };
}

/** AX.25 packets at 1200 baud, as direwolf's own generator makes them. */
function packets(count: number, folder: string): Int16Array[] {
  const wave = join(folder, 'packet.wav');
  return Array.from({ length: count }, (_, at) => {
    const input = `N0CALL>APRS:>message ${at} ends`;
    execFileSync('gen_packets', ['-r', `${AUDIO_RATE}`, '-a', '180', '-o', wave, '-'], { input });
    const audio = new Int16Array(Uint8Array.from(readFileSync(wave).subarray(44)).buffer);
    return audio.slice(audio.findIndex(Boolean), audio.findLastIndex(Boolean));
  });
}

async function overFm(
  command: string,
  rate: string,
  { folder, seconds = 60 }: Setting,
): Promise<[Message[], string]> {
  const [megahertz, periodSeconds] = [144.8, 0.77];
  const clips = packets(Math.ceil((seconds + 5) / periodSeconds), folder);
  const sent = clips.map(({ length }, at) => ({
    startSeconds: at * periodSeconds,
    endSeconds: at * periodSeconds + length / AUDIO_RATE,
    mark: new RegExp(`message ${at} ends`),
  }));
  const events: RtlTcpServerEvent[] = [];
  const source = transmitter(megahertz * 1e6, clips, periodSeconds);
  const server = await serveRtlTcp(source, { onEvent: (event) => events.push(event) });
  try {
    const flags = ['--exec', `heard=${command}`, '--exec-format', 'fm', '--exec-rate', rate];
    const log = await startDrive(hopping(megahertz), `127.0.0.1:${server.port}`, seconds, flags)
      .events;
    return [within(sent, events), log.map(({ line }) => line).join('\n')];
  } finally {
    await server.close();
  }
}

export async function decoders(setting: Setting): Promise<void> {
  const { folder, seconds = 60 } = setting;
  const configuration = join(folder, 'direwolf.conf');
  writeFileSync(configuration, 'ADEVICE stdin null\nAGWPORT 0\nKISSPORT 0\n');
  const cases = {
    'rtl_433 on `--serve`, at 433.92 MHz': () => rtl433(433.92, seconds),
    'rtl_433 on `--serve`, at 868.3 MHz': () => rtl433(868.3, seconds),
    'direwolf on `fm`': () =>
      overFm(`direwolf -c '${configuration}' -r $TUNEPLAN_RATE -t 0 -q hd -`, '48k', setting),
    'multimon-ng on `fm`': () => overFm('multimon-ng -q -t raw -a AFSK1200 -', '22050', setting),
  };
  const row = markdownTable('decoder', 'sent within stays', 'decoded', 'target');
  for (const [name, measure] of Object.entries(cases)) {
    const [sent, output] = await measure();
    const decoded = sent.filter(({ mark }) => mark.test(output)).length;
    row(name, sent.length, decoded, verdict(sent.length > 0 && decoded >= 0.95 * sent.length));
  }
}
