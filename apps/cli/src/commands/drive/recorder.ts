import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Track } from '@tuneplan/model';
import { ChannelFeed, SigmfMetadata, type SampleConsumer } from '@tuneplan/sdr/receive';
import { bytesPerSample, type SampleFormat } from '@tuneplan/signal';
import { ExitStatus } from '../../failure.js';
import { systemReason } from '../../io/files.js';
import { WriteQueue } from './growing-file.js';
import type { OutputContext } from './output.js';
import { Recording } from './recording.js';

export interface RecordedTrack {
  readonly feed: SampleConsumer;
  close(): void;
}

function bytesRecordedIn(folder: string): number {
  return readdirSync(folder)
    .filter((name) => /\.sigmf-(data|meta)$/.test(name))
    .map((name) => statSync(join(folder, name), { throwIfNoEntry: false })?.size ?? 0)
    .reduce((sum, size) => sum + size, 0);
}

/** A folder of recordings. It stops for good at its limit or at a failed write, and deletes nothing. */
export class Recorder {
  private readonly queue = new WriteQueue();
  private room: number;
  private isFull = false;
  private hasFailed = false;
  private isBehind = false;

  constructor(
    private readonly folder: string,
    private readonly limit: number,
    private readonly context: OutputContext,
  ) {
    this.room = limit - bytesRecordedIn(folder);
  }

  get hasStopped(): boolean {
    return this.isFull || this.hasFailed;
  }

  /** The files are made when the first samples come. */
  record({ id, emitters }: Track, sampleRate: number, format: SampleFormat): RecordedTrack {
    const metadata = new SigmfMetadata({ format, sampleRate, description: id });
    const size = bytesPerSample(format);
    let recording: Recording | undefined;
    let sampleStart = 0;
    let next = { time: 0, frequency: 0, followsGap: true };

    const write = (bytes: Uint8Array): void => {
      const { time, frequency, followsGap } = next;
      const isSkipped = this.hasStopped || this.fallsBehind();
      const end = time + (1000 * bytes.length) / size / sampleRate;
      next = { time: end, frequency, followsGap: isSkipped };
      if (isSkipped) return;
      const isFirst = sampleStart === 0;
      const capture = followsGap ? metadata.capture({ sampleStart, frequency, time }) : '';
      const text = isFirst ? metadata.head + capture : capture;
      const samples = this.allow(isFirst ? text + metadata.tail : text, bytes, size);
      sampleStart += samples.length / size;
      if (samples.length === 0) return;
      this.queue.add(samples.length, async () => {
        if (this.hasFailed) return;
        try {
          recording ??= await Recording.create(this.folder, id, time, metadata);
          await recording.add(text, samples);
          if (isFirst)
            this.context.report({ event: 'recording', id, file: `${recording.path}.sigmf-meta` });
        } catch (error) {
          this.fail(error);
        }
      });
    };
    const begin = (start: { time: number; frequency: number }): void => {
      next = { ...start, followsGap: true };
    };
    return {
      feed: new ChannelFeed({
        emitters,
        sampleRate,
        format,
        banks: this.context.banks,
        begin,
        write,
      }),
      close: () =>
        this.queue.add(0, async () => recording?.close().catch((error) => this.fail(error))),
    };
  }

  /** Waits for what is still to be written. */
  drained(): Promise<void> {
    return this.queue.drained();
  }

  /** As many whole samples as the limit allows beside the text. */
  private allow(text: string, bytes: Uint8Array, size: number): Uint8Array {
    this.room -= Buffer.byteLength(text);
    const allowed = bytes.subarray(0, Math.max(0, size * Math.floor(this.room / size)));
    this.room -= allowed.length;
    if (allowed.length < bytes.length) {
      this.isFull = true;
      const { folder, limit } = this;
      this.queue.add(0, async () => {
        if (!this.hasFailed) this.context.report({ event: 'recording-full', folder, limit });
      });
    }
    return allowed;
  }

  private fallsBehind(): boolean {
    const { isFull } = this.queue;
    if (isFull && !this.isBehind) {
      const reason = 'it is not keeping up, so the recordings have a gap';
      this.context.report({ event: 'unwritten', file: this.folder, reason });
      void this.queue.drained().then(() => (this.isBehind = false));
      this.isBehind = true;
    }
    return this.isBehind;
  }

  private fail(error: unknown): void {
    const reason = `${systemReason(error)}; recording has stopped`;
    if (!this.hasFailed) this.context.report({ event: 'unwritten', file: this.folder, reason });
    this.hasFailed = true;
    process.exitCode = ExitStatus.badInput;
  }
}
