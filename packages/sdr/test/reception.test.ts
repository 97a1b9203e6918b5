import { setImmediate } from 'node:timers/promises';
import { resolveScenario } from '@tuneplan/model';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { BacklogWatch } from '../src/reception/backlog.js';
import { Dispatcher } from '../src/reception/dispatch.js';
import { samplesOf } from '@tuneplan/sdr/receive';
import { allowForSettling, Reception, serveRtlTcp } from '@tuneplan/sdr/rtl-tcp';

const CENTERS = [100e6, 110e6, 120e6];
const Q_MARK = 7;
const until = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 10 });

function scenarioOf(type = {}, slotMs = 200) {
  return resolveScenario({
    version: 1,
    unit: 'Hz',
    system: {
      nodes: 1,
      slotMs,
      receiverTypes: [{ id: 'dongle', preset: 'rtl-sdr', perNode: 1, ...type }],
    },
    tracks: CENTERS.map((center, at) => ({
      id: `t${at}`,
      emitters: [{ band: [center + 1e5, center + 2e5] }],
      every: '5 s',
    })),
  });
}

/** Hops over the centres, on a server whose every I is its centre in megahertz. */
async function hopping(serverOptions = {}, type = {}) {
  const source = {
    read: (bytes, _, { center }) =>
      Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).fill(
        Uint8Array.of(center / 1e6, Q_MARK),
      ),
  };
  const commands = [];
  const server = await serveRtlTcp(source, {
    ...serverOptions,
    onEvent: (event) => commands.push(event),
  });
  const slots = CENTERS.map((center) => [{ center, bands: [[center - 1e6, center + 1e6]] }]);
  const plans = { scenario: scenarioOf(type), nextPlan: () => ({ slots }) };
  const events = [];
  const reception = new Reception(plans, {
    servers: [server],
    onEvent: ({ event }) => events.push(event),
  });
  onTestFinished(() => (reception.stop(), server.close()));
  return { server, reception, events, commands };
}

describe('a reception', () => {
  test('hears every centre and no ghost: behind, caught up and reconnected', async () => {
    const { server, reception, events } = await hopping({ backlogMs: 500 });
    const [heard, ghosts] = [new Set(), []];
    const take = ({ stay, data }) => {
      heard.add(stay.center);
      // A starved server fills a span with neither centre, which is no ghost.
      const marks = [data[0], data.at(-2)].map((mark) => mark * 1e6);
      if (marks.some((mark) => mark !== stay.center && CENTERS.includes(mark))) ghosts.push(stay);
    };
    const playing = reception.play({ consumers: [{ take }] });
    const hearAll = () => (heard.clear(), until(() => heard.size === CENTERS.length));
    await hearAll();
    expect(events).toEqual(expect.arrayContaining(['behind', 'slipped']));
    server.backlogMs = 0;
    await hearAll();
    server.dropClient();
    await until(() => events.lastIndexOf('connected') > 0);
    await hearAll();

    const { receivers, requests, time } = reception.status();
    expect(receivers[0].sees).toEqual([`t${CENTERS.indexOf(receivers[0].center)}`]);
    for (const { since, lastLook, everyMs } of requests) {
      expect(everyMs).toBe(5000);
      expect(lastLook).toBeGreaterThan(since);
      expect(lastLook).toBeLessThan(time + 2);
    }
    reception.stop();
    await playing;
    expect(ghosts).toEqual([]);
  }, 120_000);

  test.each([
    [{ extended: 'cu8', leftDirect: true }, undefined],
    [{ extended: 'cs16', acceptMs: 200, retuneMs: 30 }, 'cs16'],
  ])(
    'keeps I and Q in their places on a server with %j',
    async (faults, format) => {
      const { reception } = await hopping(faults);
      const marks = new Set();
      const take = (run) => {
        expect(run.stay.format).toBe(format);
        const [i, q] = samplesOf(run, 0, 1).map((level) => Math.round(127.5 * level + 127.5));
        expect(q).toBe(Q_MARK);
        if (i * 1e6 === run.stay.center && marks.add(i).size === 2) reception.stop();
      };
      await reception.play({ consumers: [{ take }] });
      expect(marks.size).toBeGreaterThan(1);
    },
    60_000,
  );

  test('refuses a server that keeps another rate, and gives none of its samples', async () => {
    const { reception } = await hopping({ onlyRate: 3_000_000 });
    const take = vi.fn();
    await expect(reception.play({ consumers: [{ take }] })).rejects.toThrow(
      /cannot be used: it sends about [23].* MS\/s, where 2.4 MS\/s was asked for/,
    );
    expect(take).not.toHaveBeenCalled();
  }, 60_000);

  test('ends with what a consumer throws, and has sent the correction', async () => {
    const { reception, commands } = await hopping({}, { ppm: -12.4 });
    const take = () => {
      throw new Error('full');
    };
    await expect(reception.play({ consumers: [{ take }] })).rejects.toThrow('full');
    expect(commands.find(({ id }) => id === 5).value | 0).toBe(-12);
    await until(() => commands.at(-1).event === 'disconnected');
  });
});

test.each([
  [{}, 200, '140 ms', [/no settle, so 140 ms is assumed/]],
  [{}, 100, '140 ms', [/no settle/, /too short .* settles for 140 ms/]],
  [{ settle: '60 ms' }, 200, '60 ms', []],
  [{ settle: '5 ms' }, 200, '60 ms', [/settle of 5 ms, but 60 ms is assumed/]],
  [{ settle: '1 s', sampleRate: 250_000 }, 500, '1 s', [/500 ms are too short .* 250 kS\/s/]],
])('plans for %j and slots of %d ms allow for a settle of %s', (type, slotMs, settle, notes) => {
  const allowed = allowForSettling(scenarioOf(type, slotMs));
  expect(allowed.scenario.system.receiverTypes[0].settle).toBe(settle);
  expect(allowed.notes).toEqual(notes.map((note) => expect.stringMatching(note)));
});

test('an overload drops samples, says how many, and leaves no gap inside a stay', async () => {
  const [seen, dropped] = [[], []];
  const consumer = {
    take: ({ offset, data }) => seen.push(`${data[0]} at ${offset}`),
    endStay: () => seen.push('end'),
  };
  const dispatcher = new Dispatcher(consumer, 15, (droppedMs) => dropped.push(droppedMs));
  const [stay, data] = [{ sampleRate: 1000 }, new Uint8Array(20)];
  const take = (run) => dispatcher.take({ stay, offset: 10 * run, data: data.fill(run) });
  [0, 1, 2, 3].forEach(take);
  expect(seen).toEqual([]);
  while (seen.length < 3) await setImmediate();
  [4, 5].forEach(take);
  dispatcher.endStay(stay);
  dispatcher.flush();
  expect(seen).toEqual(['0 at 0', '1 at 10', 'end', '4 at 0', '5 at 10', 'end']);
  expect(dropped).toEqual([20]);
});

test('a server that stays behind is reconnected ever more rarely, and only if it is retuned', () => {
  const watch = new BacklogWatch();
  const burst = [0, 900, 0].map((doubtMs, at) => watch.observe(doubtMs, 100 * at));
  expect(burst).toEqual([undefined, undefined, undefined]);
  const renewals = [];
  for (let second = 1; second < 400; second++) {
    watch.observe(500, 1000 * second);
    if (!watch.outOfPatience(1000 * second, second < 300 ? 1000 * second : 0)) continue;
    renewals.push(second);
    watch.reset();
  }
  expect(renewals).toEqual([32, 94, 216]);
  expect(watch.outOfPatience(1e6, 0)).toBeUndefined();
  expect(watch.observe(50, 1e6)).toBe('caught-up');
});
