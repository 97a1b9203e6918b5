export type IntervalErrorCode = 'syntax' | 'invalid-input' | 'limit-exceeded';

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
