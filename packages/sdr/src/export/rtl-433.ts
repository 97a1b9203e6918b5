// rtl_433 hops through its -f frequencies for ever, staying on each for the -H in the same position.
import {
  checkPlans,
  formatFrequency,
  resolveScenario,
  type Plan,
  type ScenarioInput,
} from '@tuneplan/model';
import { quote } from '@tuneplan/model/documents';
import { sampleRates } from '../sample-rate.js';
import { counted, firstFew, stringLiteral } from '../text.js';
import { checkDevices, HARDWARE, refuse, type DeviceOptions, type Exported } from './target.js';

interface Hop {
  readonly center: number;
  slots: number;
}

const MOST_HOPS = 32;
const HIGHEST_HERTZ = 2 ** 32 - 1;

/**
 * A shell script with one rtl_433 command for each receiver, which plays the plan in a loop.
 * A device is what rtl_433 takes after `-d`.
 */
export function exportRtl433(
  scenario: ScenarioInput,
  plan: Plan,
  options: DeviceOptions = {},
): Exported {
  const { system, users } = resolveScenario(scenario);
  checkDevices(options, plan.receivers.length);
  const { faults, goals } = checkPlans(scenario, [{ ...plan, firstSlot: 0 }]);
  refuse([
    ...(system.nodes > 1
      ? ['rtl_433 cannot keep the receivers of several nodes in step; use `tuneplan drive`']
      : []),
    ...users
      .slice(0, 1)
      .map(
        ({ id }) =>
          `a loop cannot keep to the exact slots of user request ${quote(id)}; use \`tuneplan drive\``,
      ),
  ]);
  refuse(
    faults.map(
      ({ slot, message }) => `the plan does not fit the scenario: slot ${slot}: ${message}`,
    ),
  );

  const { rates, notes } = sampleRates(system, plan.receivers);
  const loops = plan.receivers.map((_, receiver) => hopsOf(plan, receiver));
  refuse(
    loops.flatMap((hops, receiver) =>
      problemsOf(hops, system.slotMs).map((problem) => `receiver ${receiver} ${problem}`),
    ),
  );
  const busy = loops.filter((hops) => hops.length > 0).length;
  if (busy === 0) refuse(['every receiver is idle in this plan']);

  const missed = [
    ...new Set(goals.filter(({ hits, rate }) => hits === 0 && rate > 0).map(({ id }) => id)),
  ];
  if (missed.length > 0) {
    notes.push(
      `The loop never visits all of ${firstFew(missed, quote)}; a greater planLength may.`,
    );
  }
  const devices = options.devices ?? usualDevices(scenario, plan, notes);
  const lines = loops.flatMap((hops, receiver) => {
    const heading = `# Receiver ${receiver}, of type ${stringLiteral(plan.receivers[receiver].type)}`;
    if (hops.length === 0) return [`${heading}, is idle.`];
    const device = devices[receiver];
    const words = [
      'rtl_433',
      ...(device === undefined ? [] : ['-d', shellWord(device)]),
      ...(options.gain === undefined ? [] : ['-g', options.gain]),
      ...hops.flatMap(({ center, slots }) => [
        '-f',
        center,
        ...(hops.length > 1 ? ['-H', secondsOf(slots, system.slotMs)] : []),
      ]),
      // Last, because a frequency above 800 MHz makes it choose a sample rate of its own.
      ...['-s', rates[receiver]],
      ...(busy > 1 ? ['&'] : []),
    ];
    return [heading, words.join(' ')];
  });
  // A script's background jobs do not get the terminal's Ctrl-C.
  const script =
    busy > 1 ? ['pids=', ...lines.map(remembered), "trap 'kill $pids' INT TERM", 'wait'] : lines;
  return { text: `${script.join('\n')}\n`, notes };
}

/** RTL-SDRs go by their number, and other presets by their SoapySDR driver. */
function usualDevices(
  { system }: ScenarioInput,
  { receivers }: Plan,
  notes: string[],
): (string | undefined)[] {
  const presets = receivers.map(
    ({ type }) => system.receiverTypes.find(({ id }) => id === type)?.preset,
  );
  let dongles = 0;
  const devices = presets.map((preset) => {
    const hardware = HARDWARE.get(preset ?? '') ?? 'rtl';
    if (hardware !== 'rtl') return `driver=${hardware}`;
    return receivers.length > 1 ? String(dongles++) : undefined;
  });
  if (presets.includes(undefined))
    notes.push('A receiver without a preset was taken to be an RTL-SDR; --device names another.');
  if (new Set(devices).size < devices.length)
    notes.push('Some receivers have the same -d; tell them apart with --device.');
  return devices;
}

function remembered(line: string): string {
  return line.startsWith('rtl_433') ? `${line}\npids="$pids $!"` : line;
}

/** An idle receiver stays where it is, and the end of the loop runs on into its start. */
function hopsOf({ slots }: Plan, receiver: number): Hop[] {
  const hops: Hop[] = [];
  let center = slots.findLast((slot) => slot[receiver])?.[receiver]?.center;
  if (center === undefined) return hops;
  for (const slot of slots) {
    center = slot[receiver]?.center ?? center;
    const last = hops.at(-1);
    if (last?.center === center) last.slots++;
    else hops.push({ center, slots: 1 });
  }
  if (hops.length > 1 && hops[0].center === center) hops[0].slots += hops.pop()?.slots ?? 0;
  return hops;
}

function secondsOf(slots: number, slotMs: number): number {
  return Number(((slots * slotMs) / 1000).toPrecision(12));
}

function problemsOf(hops: readonly Hop[], slotMs: number): string[] {
  const problems: string[] = [];
  const brief = hops.find(({ slots }) => !Number.isInteger(secondsOf(slots, slotMs)));
  if (brief && hops.length > 1) {
    problems.push(
      `stays ${secondsOf(brief.slots, slotMs)} s on ${formatFrequency(brief.center)}, and rtl_433 hops after whole seconds only; make slotMs a multiple of 1000`,
    );
  }
  if (hops.length > MOST_HOPS) {
    problems.push(
      `makes ${counted(hops.length, 'hop')}, and rtl_433 takes at most ${MOST_HOPS}; set options.planLength to ${MOST_HOPS} or less`,
    );
  }
  const high = hops.find(({ center }) => center > HIGHEST_HERTZ);
  if (high) {
    problems.push(
      `is tuned to ${formatFrequency(high.center)}, and rtl_433's frequencies end at ${formatFrequency(HIGHEST_HERTZ)}`,
    );
  }
  return problems;
}

function shellWord(text: string): string {
  return /^[\w:.,=/@+-]+$/.test(text) ? text : `'${text.replaceAll("'", String.raw`'\''`)}'`;
}
