export type IntervalErrorCode = 'invalid-interval' | 'invalid-argument' | 'syntax' | 'limit';

/** Bad input. The message says what came and what was expected. */
export class IntervalError extends Error {
  override readonly name = 'IntervalError';

  constructor(
    readonly code: IntervalErrorCode,
    message: string,
  ) {
    super(message);
  }
}
