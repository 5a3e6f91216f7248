/** What a level's answers rest on although its files do not say so. */
import { quakewars } from '../../games/quakewars.ts';
import type { Level } from '../../level/level.ts';
import type { ResolvedLevel } from '../../level/resolved-level.ts';
import type { Remark } from '../../model/remark.ts';
import { counted, listed } from './wording.ts';

export function guessesOf({ path, build, map, entities }: Level): Remark[] {
  const materials = build?.guessed ?? [];
  const guessed = entities.filter(({ isGuessed, shape }) => isGuessed && shape);
  const ofMaterials = `${counted(materials.length, 'material')} guessed, as no .mtr at hand declares ${materials.length === 1 ? 'it' : 'them'}: ${listed(materials, 8)}.`;
  const ofClasses = `the rules for ${counted(guessed.length, 'entity')} are guessed from the class names, as the definitions are not at hand.`;
  return [
    ...(materials.length > 0 ? [{ file: path, line: 1, message: ofMaterials }] : []),
    ...(map && guessed.length > 0 ? [{ file: map.path, line: Math.max(1, guessed[0].line), message: ofClasses }] : []),
  ];
}

type Subject = Pick<ResolvedLevel, 'level' | 'game'>;

/** A file of Quake Wars needs that game's caveats, whichever game's rules it is asked under. */
const caveatsOf = ({ level, game }: Subject) => (level.grammar === 'quakewars' ? quakewars : game).caveats;

/** Empty where the traces are the game's own. */
export const traceCaveat = (resolved: Subject): string => caveatsOf(resolved).traces;

/** Empty where the player is the game's own. */
export const playerCaveat = (resolved: Subject): string => caveatsOf(resolved).player;

/** An answer of the line format, with a caveat if there is one. */
export const withGuide = <T extends object>(answer: T, guide: string): T => (guide ? { ...answer, guide } : answer);
