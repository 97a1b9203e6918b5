// --serve: tracks as rtl_tcp servers.
import { quote } from '@tuneplan/documents';
import type { Track } from '@tuneplan/model';
import { serveTrack } from '@tuneplan/sdr/decoders';
import { UsageError } from '../../failure.js';
import { systemReason } from '../../io/files.js';
import { splitAssignment } from '../cover/values.js';
import { requireServable, type OpenOutput, type OutputContext } from './output.js';
import { trackNamed } from './track-names.js';

export interface Served {
  readonly track: Track;
  readonly port: number;
}

export function readServeFlags(texts: readonly string[], tracks: readonly Track[]): Served[] {
  const served = texts.map((text) => {
    const [name, port] = splitAssignment(text);
    if (name && /^\d+$/.test(port) && Number(port) <= 65_535)
      return { track: trackNamed('--serve', name, tracks), port: Number(port) };
    throw new UsageError(`--serve: expected ID=PORT, such as meter=1240, got ${quote(text)}`);
  });
  served.forEach(({ track, port }, at) => {
    const earlier = served.slice(0, at);
    if (earlier.some((other) => other.track === track))
      throw new UsageError(
        `--serve: ${quote(track.id)} is named twice; its clients can share a port`,
      );
    if (port > 0 && earlier.some((other) => other.port === port))
      throw new UsageError(`--serve: port ${port} is named twice, and each track needs its own`);
  });
  return served;
}

export function prepareServers(served: readonly Served[], context: OutputContext): OpenOutput[] {
  const { banks, widths, report } = context;
  return served.map(({ track: { id, emitters }, port }) => {
    requireServable('--serve', id, context);
    return async () => {
      const server = await serveTrack({
        emitters,
        port,
        banks,
        hold: (wanted) => widths.hold({ id, ...wanted }),
        onEvent: (event) => report({ ...event, id }),
      }).catch((error) => {
        throw new UsageError(
          `--serve: cannot listen on port ${port}: ${systemReason(error)}. 0 picks a free one.`,
        );
      });
      report({ event: 'serving', id, port: server.port });
      return server;
    };
  });
}
