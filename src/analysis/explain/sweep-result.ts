/** What a sweep has come to, as plain data for the page and for reports. */
import type { Vec3 } from '../../model/collision-model.ts';
import type { Place } from '../../reach/places.ts';
import type { LevelSweep } from '../../reach/sweep.ts';
import type { Finding } from '../findings/finding.ts';
import { sweepFindings } from '../findings/rules.ts';
import { SWEEP_ASSUMES, sweepGaps } from './sweep-gaps.ts';

export interface SweepResult {
  findings: Finding[];
  /** Why it may have missed something. */
  gaps: string[];
  assumed: string;
  chosenStarts: Vec3[];
}

export const sweepResult = (sweep: LevelSweep): SweepResult => ({
  findings: sweepFindings(sweep),
  gaps: sweepGaps(sweep),
  assumed: SWEEP_ASSUMES,
  chosenStarts: sweep.areStartsChosen ? sweep.starts : [],
});

/** The x, y, z and way of each place. */
export const packPlaces = (places: readonly Place[]): Float32Array =>
  Float32Array.from(places.flatMap(({ origin, way }) => [...origin, way]));
