/** Input that cannot be used. The message names the cause and the remedy; `key` is the case's path to the value. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly key: readonly (string | number)[];

  constructor(message: string, key: readonly (string | number)[] = []) {
    super(message);
    this.key = key;
  }
}

/** A forging that could not be computed to its end. */
export class SolveError extends Error {
  override readonly name = 'SolveError';
}

/** Whether an error says that a design cannot be made or forged, and is no fault in the program. */
export const isRefusal = (error: unknown): error is SolveError | InputError =>
  error instanceof SolveError || error instanceof InputError;

export const causeOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** Whether an error is only the reason with which this signal has ended the work. */
export const isInterruption = (error: unknown, signal: AbortSignal | undefined): boolean =>
  signal?.aborted === true && error === signal.reason;
