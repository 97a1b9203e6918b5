import { expect, test } from 'vitest';
import { readExecFlags } from '../src/commands/drive/exec/settings.js';
import { serversFor } from '../src/commands/drive/servers.js';
import { readServeFlags } from '../src/commands/drive/serve.js';

const tracks = [
  ['a', 100e6],
  ['a=b', 101e6],
  ['433.92 MHz Weather station', 433.92e6],
  ['868.3 MHz Pump station', 868.3e6],
].map(([id, center]) => ({ id, emitters: [{ band: [center - 5000, center + 5000] }] }));

test('a decoder is named by id, name or frequency, and its own settings come first', () => {
  const flags = {
    exec: ['a=X=1 cat', 'a=b=cat', 'weather station=/opt/rtl_433 -r cu8:-', '868.3M=cat'],
    execRate: ['a=b=48k', '1M'],
    execFormat: ['868.3M=cf32'],
  };
  expect(readExecFlags(flags, tracks)).toMatchObject([
    { id: 'a', command: 'X=1 cat', sampleRate: 1e6, format: 'cu8', blockBytes: 0 },
    { id: 'a=b', command: 'cat', sampleRate: 48_000 },
    { id: tracks[2].id, frequency: 433.92e6, blockBytes: 262_144 },
    { id: tracks[3].id, format: 'cf32' },
  ]);
});

test.each([
  [{ exec: ['cat'] }, 'expected ID=COMMAND'],
  [{ exec: ['a= '] }, 'expected ID=COMMAND'],
  [{ exec: ['door=cat'] }, 'no track "door"'],
  [{ exec: ['station=cat'] }, 'fits several tracks'],
  [{ exec: ['a=cat', '100M=cat'] }, '"a" is named twice'],
  [{ execRate: ['48k'] }, '--exec-rate: there is no --exec'],
  [{ exec: ['a=cat'], execRate: ['50M'] }, 'from 1k to 20M'],
  [{ exec: ['a=cat'], execFormat: ['wav'] }, 'cu8, cs16 or cf32'],
  [{ exec: ['a=cat'], execWidth: ['250k'] }, 'allows 100 Hz to 237.5 kHz'],
  [{ exec: ['a=cat'], execBlock: ['7'] }, 'whole cu8 samples'],
])('%j is refused', (flags, message) => {
  expect(() => readExecFlags(flags, tracks)).toThrow(message);
});

test('audio has a rate of its own, and a width that the rate does not limit', () => {
  const flags = { exec: ['a=cat'], execFormat: ['FM'], execWidth: ['180k'] };
  expect(readExecFlags(flags, tracks)).toMatchObject([
    { format: 'fm', sampleRate: 48_000, bandwidth: 180_000 },
  ]);
});

test.each([
  [['1240'], 'expected ID=PORT'],
  [['a=70000'], 'expected ID=PORT'],
  [['a=0', '100M=0'], '"a" is named twice'],
  [['a=1240', 'a=b=1240'], 'port 1240 is named twice'],
])('--serve %j is refused', (texts, message) => {
  expect(() => readServeFlags(texts, tracks)).toThrow(message);
});

const receivers = [0, 1].map((node) => ({ node, type: 'radio' }));

test('a SoapyRemote server has a usual port, a device and gain stages', () => {
  const server = ['soapy://[::1]/driver=airspy, serial=0x12', 'attic:1234'];
  expect(serversFor(receivers, { server, gainStage: ['LNA=8', '0:VGA=-1.5 dB'] })).toEqual([
    {
      host: '::1',
      port: 55_132,
      soapy: { driver: 'airspy', serial: '0x12' },
      gainStages: { LNA: 8, VGA: -1.5 },
    },
    { host: 'attic', port: 1234 },
  ]);
});

test.each([
  [{ server: ['soapy://attic/airspy', 'a:1'] }, 'expected soapy://HOST:PORT/KEY=VALUE'],
  [{ server: ['soapy:///driver=airspy', 'a:1'] }, 'expected soapy://HOST:PORT/KEY=VALUE'],
  [{ server: ['attic', 'a:1'] }, 'expected HOST:PORT'],
  [{ server: ['soapy://a', 'a:1'], gainStage: ['1:LNA=8'] }, 'only a soapy:// server'],
  [{ server: ['soapy://a', 'a:1'], gainStage: ['8'] }, 'expected NAME=DB'],
  [{ server: ['a:2', 'a:1'], directSampling: ['on'] }, 'expected i or q'],
])('%j is refused', (flags, message) => {
  expect(() => serversFor(receivers, flags)).toThrow(message);
});
