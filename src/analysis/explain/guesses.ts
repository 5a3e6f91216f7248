/** What a level's answers rest on although its files do not say so. */
import type { Level } from '../../level/level.ts';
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
