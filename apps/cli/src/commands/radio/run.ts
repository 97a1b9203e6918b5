import { LIMITS } from '@tuneplan/model';
import { formatSampleRate, sampleRateFault } from '@tuneplan/model/internal';
import { serveRtlTcp, type RtlTcpServerEvent } from '@tuneplan/sdr/rtl-tcp';
import {
  parseRadioWorld,
  SimulatedRadio,
  transmissionsOf,
  type RadioTransmission,
} from '@tuneplan/simulator';
import { blamingFile, UsageError } from '../../failure.js';
import { inputName, readBytes, systemReason } from '../../io/files.js';
import { formatTable, printable, printJson, printLine } from '../../io/terminal.js';

export interface RadioFlags {
  readonly port: number;
  readonly seed?: number;
  readonly ppm: number;
  readonly imageDb?: number;
  readonly spurKhz?: number;
  readonly settleMs: number;
  readonly backlogMs: number;
  readonly retuneMs: number;
  readonly acceptMs: number;
  readonly startMs: number;
  readonly onlyRate?: number;
  readonly extended?: 'cu8' | 'cs16';
  readonly leftDirect?: boolean;
  readonly seconds?: number;
  readonly truth?: number;
  readonly json?: boolean;
}

/** A timer that is any longer fires at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export async function runRadio(path: string, flags: RadioFlags): Promise<void> {
  const { port, seed, settleMs, seconds = Infinity, truth, json } = flags;
  const bytes = await readBytes(path, LIMITS.jsonBytes);
  const blaming = <T>(read: () => T): Promise<T> => blamingFile(inputName(path), read);
  const world = await blaming(() => parseRadioWorld(bytes));
  if (truth !== undefined) {
    const sent = await blaming(() => transmissionsOf(world, truth, { seed }));
    if (!json) return printLine(truthTable(sent));
    for (const transmission of sent) await printJson(transmission);
    return;
  }

  const { imageDb, spurKhz } = flags;
  const spurOffset = spurKhz === undefined ? undefined : 1000 * spurKhz;
  const radio = await blaming(
    () => new SimulatedRadio(world, { seed, settleMs, imageDb, spurOffset }),
  );
  const onEvent = (event: RtlTcpServerEvent): void => {
    const text = describe(event, flags);
    if (json) void printJson(event);
    else if (text) void printLine(`${event.seconds.toFixed(3)} s  ${text}`);
  };
  const server = await serveRtlTcp(radio, { ...flags, onEvent }).catch((error) => {
    const reason = systemReason(error);
    throw new UsageError(`cannot listen on port ${port}: ${reason}. --port 0 picks a free one.`);
  });
  const stopped = stopAfter(seconds);
  const address = `${server.host}:${server.port}`;
  await (json
    ? printJson({ event: 'listening', address, startedAt: server.startedAt })
    : printLine(`${printable(world.name ?? 'The world')} is on the air: rtl_tcp at ${address}`));
  await stopped;
  await server.close();
}

/** Or sooner, on Ctrl-C or a request to terminate. */
function stopAfter(seconds: number): Promise<void> {
  return new Promise((stop) => {
    if (1000 * seconds <= LONGEST_TIMER_MS) setTimeout(stop, 1000 * seconds).unref();
    process.once('SIGINT', () => stop()).once('SIGTERM', () => stop());
  });
}

/** Retunes come many times a second, so only the JSON has them. */
function describe(event: RtlTcpServerEvent, { onlyRate }: RadioFlags): string | undefined {
  if (event.event !== 'command') return `client ${event.event}`;
  if (!event.refused) return undefined;
  if (onlyRate) return `ignored: its only rate is ${formatSampleRate(onlyRate)}`;
  return `ignored: ${sampleRateFault('rtl-sdr', event.value)}`;
}

function truthTable(sent: readonly RadioTransmission[]): string {
  const rows = sent.map(
    ({ startSeconds, endSeconds, frequency, snrDb, emitter, signal, message }) => [
      startSeconds.toFixed(3),
      endSeconds === Infinity ? 'never' : endSeconds.toFixed(3),
      (frequency / 1e6).toFixed(4),
      snrDb.toFixed(0),
      emitter,
      message
        ? `${message.model} id ${message.id}, ${message.temperature_C.toFixed(1)} C, ${message.humidity}%`
        : signal,
    ],
  );
  return formatTable(
    [['start, s', 'end, s', 'MHz', 'dB', 'emitter', 'sends'], ...rows],
    [0, 1, 2, 3],
  );
}
