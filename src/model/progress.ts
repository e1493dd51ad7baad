/** How far a long run has come, and how it is stopped. */

export interface ForgingProgress {
  /** The stage's name. */
  readonly stage: string;
  /** So far, and from first touch to the closed position, mm. */
  readonly stroke: number;
  readonly fullStroke: number;
  /** Of the whole forging's work, roughly: from 0 to 1. */
  readonly share: number;
  /** For this forging, once enough of it is done to tell. */
  readonly secondsLeft?: number;
}

export interface RunProgress {
  /** What is being done, in a few words. */
  readonly activity: string;
  /** The forging in hand; where there are several, the one that began first. */
  readonly forging?: ForgingProgress;
  /** For the whole run, roughly, if no search in it ends early. */
  readonly secondsLeft?: number;
}

export interface InterruptibleOptions {
  /** Ends the work within two seconds, and what it has found is returned. A comparison with no design yet throws the reason. */
  readonly signal?: AbortSignal;
  /** Called several times a second. */
  readonly onProgress?: (progress: RunProgress) => void;
}

/** For a design that an interruption finds unforged. A forging on this mesh takes a fraction of a second. */
export const ROUGH_REFINE = 0.25;
export const ROUGH_WARNING = `The run was interrupted before this design was forged on its own mesh, so these are rough figures from refine ${ROUGH_REFINE}.`;
