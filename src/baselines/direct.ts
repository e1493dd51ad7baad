/** Puts a shape straight into the last stage's dies. */
import { polygonPath } from '../geometry/path.ts';
import type { Polygon } from '../geometry/polygon.ts';
import type { Process } from '../model/process.ts';

/** The process that has the shape as its billet, and the finisher as its only stage. */
export const intoFinisher = (process: Process, shape: Polygon): Process => ({
  ...process,
  billet: { ...process.billet, outline: polygonPath(shape) },
  stages: process.stages.slice(-1),
});
