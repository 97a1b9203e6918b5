import { open, type FileHandle } from 'node:fs/promises';
import { cutAppended } from '../../io/cut-appended.js';

/** A file that gains whole pieces or nothing, so that a full disk leaves it as it last was. */
export class GrowingFile {
  private constructor(
    private readonly handle: FileHandle,
    /** Without the tail. */
    public size: number,
    /** Its path, if it is open for appending. */
    private readonly appendedPath: string | undefined,
    private readonly tail: Uint8Array,
  ) {}

  /** Goes on at the end of a file, which may also be a pipe or a device. */
  static async append(path: string): Promise<GrowingFile> {
    const handle = await open(path, 'a');
    return new GrowingFile(handle, (await handle.stat()).size, path, new Uint8Array());
  }

  /** Makes a new file, and never replaces one. After each piece it ends with `tail`. */
  static async create(path: string, tail = ''): Promise<GrowingFile> {
    return new GrowingFile(await open(path, 'wx'), 0, undefined, Buffer.from(tail));
  }

  /** Wait for one piece before adding the next. */
  async add(piece: Uint8Array): Promise<void> {
    try {
      await this.write(this.tail.length > 0 ? Buffer.concat([piece, this.tail]) : piece);
      this.size += piece.length;
    } catch (error) {
      await this.cutTo(this.size);
      throw error;
    }
  }

  /** Takes back the last pieces. It needs no new space. */
  async cutTo(size: number): Promise<void> {
    this.size = size;
    try {
      if (this.appendedPath) cutAppended(this.handle.fd, this.appendedPath, size);
      else await this.handle.truncate(size + this.tail.length);
      await this.write(this.tail);
    } catch {
      // A pipe cannot be cut, and the failure that led here is the one to report.
    }
  }

  close(): Promise<void> {
    return this.handle.close();
  }

  private async write(bytes: Uint8Array): Promise<void> {
    for (let done = 0; done < bytes.length;) {
      const position = this.appendedPath ? null : this.size + done;
      done += (await this.handle.write(bytes, done, bytes.length - done, position)).bytesWritten;
    }
  }
}

/** How much may wait for a slow disk. */
const MOST_WAITING = 32 * 2 ** 20;

/** Writes in order and in the background, so that the radio never waits for the disk. */
export class WriteQueue {
  private last: Promise<void> = Promise.resolve();
  private waiting = 0;

  get isFull(): boolean {
    return this.waiting > MOST_WAITING;
  }

  /** `write` handles its own failures. */
  add(bytes: number, write: () => Promise<void>): void {
    this.waiting += bytes;
    this.last = this.last.then(write).then(() => void (this.waiting -= bytes));
  }

  drained(): Promise<void> {
    return this.last;
  }
}
