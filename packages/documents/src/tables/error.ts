/** A table that cannot be read. Each library turns it into its own error before a caller sees it. */
export class TableError extends Error {
  override readonly name = 'TableError';

  constructor(
    readonly kind: 'syntax' | 'invalid-input' | 'limit-exceeded',
    message: string,
    /** Counted from 1. */
    readonly line?: number,
  ) {
    super(message);
  }
}
