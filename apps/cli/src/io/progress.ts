import { printable } from './terminal.js';

const QUIET_START_MS = 300;
const REDRAW_MS = 100;
const CLEAR_LINE = '\r\u001b[K';

/** One line on standard error that says how long work is going. Only a terminal shows it. */
export class ProgressLine {
  private nextDraw = performance.now() + QUIET_START_MS;
  private drawn = false;

  show(text: string): void {
    if (!process.stderr.isTTY || performance.now() < this.nextDraw) return;
    this.nextDraw = performance.now() + REDRAW_MS;
    this.drawn = true;
    process.stderr.write(CLEAR_LINE + printable(text).slice(0, (process.stderr.columns || 80) - 1));
  }

  clear(): void {
    if (this.drawn) process.stderr.write(CLEAR_LINE);
    this.drawn = false;
  }
}
