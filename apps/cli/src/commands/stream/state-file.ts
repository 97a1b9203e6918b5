import { closeSync, existsSync, fdatasyncSync, openSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Snapshot } from '@tuneplan/planner';
import { UsageError } from '../../failure.js';
import { MEBIBYTE, readBytes } from '../../io/files.js';
import { cutAppended } from '../../io/cut-appended.js';
import { replaceFile } from '../../io/replace-file.js';
import {
  decodeState,
  encodeChange,
  encodeSnapshot,
  type Change,
  type SavedState,
  type StateFormat,
} from './state-format.js';

const LARGEST_STATE = 256 * MEBIBYTE;

/** Tells one writing of a file from another. */
function stampOf(path: string): string | undefined {
  const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
  return stats && `${stats.ino} ${stats.size} ${stats.mtimeNs}`;
}

/**
 * A state file, which is never written over what another process has written since. Unlike a lock,
 * that leaves nothing behind that could keep a killed stream from starting again. It appends only
 * to a journal that it started itself, so never after a torn record.
 */
export class StateFile {
  private stamp: string | undefined;
  /** `pieces` are what the file holds, and outlast it if it is removed or replaced. */
  private journal?: { pieces: Buffer[]; checksum: string; start: number; size: number };
  private descriptor?: number;

  /** With `sync`, an append returns only once the disk has it. */
  constructor(
    readonly path: string,
    private readonly sync: boolean,
  ) {
    if (path === '-') throw new UsageError('--state needs a file, not standard input');
    if (!existsSync(dirname(path))) throw new UsageError(`${path}: its folder does not exist`);
    this.stamp = stampOf(path);
  }

  /** The size of the records since the snapshot. */
  get appendedBytes(): number {
    return this.journal ? this.journal.size - this.journal.start : 0;
  }

  /** Undefined when there is no such file yet. */
  async load(): Promise<SavedState | undefined> {
    if (this.stamp === undefined) return undefined;
    const { buffer, byteOffset, length } = await readBytes(this.path, LARGEST_STATE);
    return decodeState(Buffer.from(buffer, byteOffset, length), this.path);
  }

  /** Replaces the file in one step. If it throws, the journal that was begun goes on. */
  replace(format: StateFormat, snapshot: Snapshot): void {
    const { text, checksum } = encodeSnapshot(format, snapshot);
    this.requireOurs();
    // Windows does not replace a file that is open.
    this.close();
    replaceFile(this.path, text);
    this.stamp = stampOf(this.path);
    this.journal = undefined;
    if (format !== 'tuneplan-journal') return;
    try {
      if (!statSync(this.path).isFile()) return;
      this.open();
      const bytes = Buffer.from(text);
      this.journal = { pieces: [bytes], checksum, start: bytes.length, size: bytes.length };
    } catch {
      // The snapshot is safe, and without a journal the next change is saved as another.
    }
  }

  /** Returns false if there is no journal to append to. If it throws, nothing was added. */
  append(change: Change): boolean {
    const { journal } = this;
    if (journal === undefined || !this.requireOurs()) return false;
    const { text, checksum } = encodeChange(change, journal.checksum);
    const bytes = Buffer.from(text);
    const descriptor = this.open();
    try {
      writeFileSync(descriptor, bytes);
      if (this.sync) fdatasyncSync(descriptor);
    } catch (error) {
      cutAppended(descriptor, this.path, journal.size);
      throw error;
    } finally {
      this.stamp = stampOf(this.path);
    }
    journal.pieces.push(bytes);
    journal.size += bytes.length;
    journal.checksum = checksum;
    return true;
  }

  /** Ends the journal, if there is one, and returns what it holds. */
  takeJournal(): SavedState | undefined {
    const { journal } = this;
    this.journal = undefined;
    this.close();
    return journal && decodeState(Buffer.concat(journal.pieces), this.path);
  }

  private open(): number {
    return (this.descriptor ??= openSync(this.path, 'a'));
  }

  private close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  /** Returns whether the file is still there. */
  private requireOurs(): boolean {
    const stamp = stampOf(this.path);
    if (stamp !== undefined && stamp !== this.stamp)
      throw new Error('another process has changed it; give each stream a state file of its own');
    return stamp !== undefined;
  }
}
