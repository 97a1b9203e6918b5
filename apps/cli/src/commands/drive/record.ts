// --record: which tracks, at what rate, and following those that come and go.
import { accessSync, constants, existsSync, mkdirSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { quote } from '@tuneplan/documents';
import type { Track } from '@tuneplan/model';
import { sameEmitters } from '@tuneplan/model/internal';
import { UsageError } from '../../failure.js';
import { systemReason } from '../../io/files.js';
import { frequencyFlag } from '../cover/values.js';
import type { OpenOutput, OutputContext } from './output.js';
import { Recorder, type RecordedTrack } from './recorder.js';
import { refuseStrayFlags, type SignalFlags } from './signal-options.js';
import { trackNamed } from './track-names.js';

const [DEFAULT_LIMIT, DEFAULT_RATE, LOWEST_RATE] = [1e9, 250_000, 1000];
/** The share of its rate over which a channel is flat. */
const FLAT_SHARE = 0.8;

/** The folder need not be there yet, but must be possible to make. */
function checkFolder(folder: string): void {
  if (folder === '' || folder === '-') throw new UsageError('--record: expected a folder');
  let nearest = resolve(folder);
  while (!existsSync(nearest) && dirname(nearest) !== nearest) nearest = dirname(nearest);
  if (!statSync(nearest).isDirectory())
    throw new UsageError(`--record: expected a folder, but ${nearest} is a file`);
  try {
    accessSync(nearest, constants.W_OK);
  } catch (error) {
    throw new UsageError(`${folder}: cannot write there: ${systemReason(error)}`);
  }
}

function rateFlag(text: string | undefined, highest: number): number | undefined {
  if (text === undefined) return undefined;
  const rate = frequencyFlag('--record-rate', text);
  if (rate >= LOWEST_RATE && rate <= highest) return rate;
  throw new UsageError(
    `--record-rate: expected ${LOWEST_RATE} to ${highest} samples a second, got ${quote(text)}`,
  );
}

function rateFor({ emitters }: Track, highest: number): number {
  const width = Math.max(...emitters.map(({ band }) => band[1] - band[0]));
  return Math.min(
    highest,
    DEFAULT_RATE * Math.max(1, Math.ceil(width / FLAT_SHARE / DEFAULT_RATE)),
  );
}

export function prepareRecord(flags: SignalFlags, context: OutputContext): OpenOutput | undefined {
  refuseStrayFlags(flags, 'record');
  const { record: folder, recordTrack, recordLimit = DEFAULT_LIMIT, recordFormat = 'cs16' } = flags;
  if (folder === undefined) return undefined;
  const { planner } = context;
  // A track that is widened for its decoder is recorded as it was written.
  const written = new Map(context.asked.tracks.map((track) => [track.id, track]));
  checkFolder(folder);
  const asked = planner.scenario.tracks;
  const chosen = recordTrack?.map((name) => trackNamed('--record-track', name, asked).id);
  if (asked.length === 0 && !flags.detect)
    throw new UsageError('--record: the scenario has no tracks; add one, or use --detect');
  const highest = Math.max(...context.sampleRates);
  const rate = rateFlag(flags.recordRate, highest);

  return () => {
    mkdirSync(folder, { recursive: true });
    const recorder = new Recorder(folder, recordLimit, context);
    const recorded = new Map<string, RecordedTrack & { track: Track }>();

    const follow = (planned: readonly Track[]): void => {
      const tracks = planned.map((track) => written.get(track.id) ?? track);
      const current = new Map(tracks.map((track) => [track.id, track]));
      for (const [id, { track, close }] of recorded) {
        const now = current.get(id);
        if (now && sameEmitters(now, track)) continue;
        close();
        recorded.delete(id);
      }
      for (const track of tracks) {
        if (recorded.has(track.id) || chosen?.includes(track.id) === false) continue;
        const sampleRate = rate ?? rateFor(track, highest);
        recorded.set(track.id, { ...recorder.record(track, sampleRate, recordFormat), track });
      }
    };
    return {
      take(run) {
        if (recorder.hasStopped) return;
        if (run.offset === 0) follow(planner.scenario.tracks);
        for (const { feed } of recorded.values()) feed.take(run);
      },
      onEvent({ event }) {
        if (event === 'found' || event === 'dropped') follow(planner.scenario.tracks);
      },
      endStay(stay) {
        for (const { feed } of recorded.values()) feed.endStay?.(stay);
      },
      close() {
        follow([]);
        return recorder.drained();
      },
    };
  };
}
