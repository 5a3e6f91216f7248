import { sealingOf } from '../../level/inside/sealing.ts';
import type { Level } from '../../level/level.ts';
import { counted } from './wording.ts';

export interface SealingSummary {
  verdict: 'sealed' | 'leak' | 'nobody' | 'unknown';
  /** The materials that were guessed to seal. */
  guessed: string[];
  /** The verdict in a few words. */
  text: string;
}

/** Whether a level's .map would compile without a leak. Null where there is no such map. */
export function sealingSummary(level: Level): SealingSummary | null {
  const sealing = !level.cut && sealingOf(level);
  if (!sealing) return null;
  if (sealing.verdict === 'unknown')
    return { verdict: 'unknown', guessed: [], text: `not tested for leaks, as ${sealing.because}` };
  const { verdict, guessed } = sealing;
  const condition =
    guessed.length > 0
      ? ` if ${counted(guessed.length, 'guessed material')} ${guessed.length === 1 ? 'is' : 'are'} opaque`
      : '';
  return { verdict, guessed, text: verdict === 'sealed' ? `sealed${condition}` : 'leaks' };
}
