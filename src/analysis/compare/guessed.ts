/** Tells the differences that a build's guess at a material can explain. */
import { materialName } from '../../formats/names.ts';
import { primitiveAt } from '../../formats/primitives.ts';
import type { Level } from '../../level/level.ts';
import { primitiveOf } from '../../level/map-source/primitives.ts';
import type { Change } from './change.ts';

/** The materials of a polygon, or of all the sides of a brush that goes back to the .map. */
function materialsOf(level: Level, element: NonNullable<Change['before']>): string[] {
  const { map } = level;
  if (element.kind === 'polygon') return [level.materials[level.models[element.model].polygonMaterial[element.index]]];
  const source = element.kind === 'brush' && (element.source ?? primitiveOf(level, element));
  const brush =
    map && source && primitiveAt(map.primitives, map.entities[source.entity].firstPrimitive + source.primitive);
  return brush && brush.kind === 'brush' ? brush.sides.map(({ material }) => materialName(material)) : [];
}

/**
 * A guess explains a difference if it was made for one version alone, and the other has no polygon of that material:
 * there it may be known not to collide. It also explains a brush that stayed where it was and has other contents.
 */
export function restsOnGuess(change: Change, before: Level, after: Level): boolean {
  const sides = [
    [before, change.before, after],
    [after, change.after, before],
  ] as const;
  const isRefilled = change.kind === 'brush' && change.detail.includes(' became ');
  return sides.some(([own, element, other]) => {
    const isOwnGuess = (material: string) =>
      own.build?.guessed.includes(material) && !other.build?.guessed.includes(material);
    if (!element || !own.build?.guessed.length) return false;
    const guesses = materialsOf(own, element).filter(isOwnGuess);
    return guesses.some((material) => isRefilled || !other.materials.includes(material));
  });
}
