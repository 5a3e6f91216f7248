/** What a sweep has come to, as plain data for the page and for reports. */
import type { Vec3 } from '../../model/collision-model.ts';
import type { Place } from '../../reach/jobs.ts';
import type { LevelSweep } from '../../reach/sweep.ts';
import type { Finding } from '../findings/finding.ts';
import { sweepFindings } from '../findings/rules.ts';
import { coverageOf, type Frontier, frontierOf } from './sweep-coverage.ts';
import { SWEEP_ASSUMES, sweepGaps } from './sweep-gaps.ts';

export interface SweepResult {
  findings: Finding[];
  /** Why it may have missed something. */
  gaps: string[];
  assumed: string;
  chosenStarts: Vec3[];
  /** As in "came near 31 of 40 pick-ups and monsters". Empty if the level has none. */
  seen: string;
  frontier: Frontier[];
  /** Seven numbers for each step off an edge that hurts: from where, to where, and the harm, from 1 to 3. */
  harms: Float32Array;
}

export const sweepResult = (sweep: LevelSweep): SweepResult => ({
  findings: sweepFindings(sweep),
  gaps: sweepGaps(sweep),
  assumed: SWEEP_ASSUMES,
  chosenStarts: sweep.areStartsChosen ? sweep.starts : [],
  seen: coverageOf(sweep).text,
  frontier: frontierOf(sweep),
  harms: Float32Array.from(sweep.harms),
});

/** The x, y, z and way of each place. */
export const packPlaces = (places: readonly Place[]): Float32Array =>
  Float32Array.from(places.flatMap(({ origin, way }) => [...origin, way]));
