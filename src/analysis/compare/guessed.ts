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
 * A guess explains a difference if only one version made it, and the other has no polygon of that material, which may
 * there be known not to collide. It also explains a brush that stayed where it was and has other contents.
 */
function restsOnGuess(change: Change, before: Level, after: Level): boolean {
  const sides = [
    [before, change.before, after],
    [after, change.after, before],
  ] as const;
  return sides.some(([own, element, other]) => {
    if (!element || !own.build || !own.settings.guesses) return false;
    const materials = materialsOf(own, element);
    // The stock table is a guess too, where the other version was compiled with the game's own materials.
    const isUndeclared = (name: string) => !own.settings.table && !own.declarations[own.materials.indexOf(name)];
    if (isRefilled(change) && !other.build) return materials.some(isUndeclared);
    const isOwnGuess = (name: string) => own.build?.guessed.includes(name) && !other.build?.guessed.includes(name);
    return materials.some((name) => isOwnGuess(name) && !other.materials.includes(name));
  });
}

const isRefilled = ({ kind, detail }: Change): boolean => kind === 'brush' && detail.includes(' became ');

/** Whether the CRC says that both versions come from the same map. */
const isSameMap = (a: Level, b: Level): boolean =>
  a.crc !== 0 &&
  b.crc !== 0 &&
  [
    [a, b],
    [b, a],
  ].some(([own, { crc }]) => own.crc === crc || (own.build && own.map?.quake4Crc === crc));

/**
 * Marks the changes that a guess may be behind. Between two forms of one map they are no changes at all, and are
 * returned apart.
 */
export function sortOutGuessed(
  all: Change[],
  before: Level,
  after: Level,
): { changes: Change[]; onlyGuessed: Change[] } {
  if (!before.build && !after.build) return { changes: all, onlyGuessed: [] };
  for (const change of all) if (restsOnGuess(change, before, after)) change.guessed = true;
  if (!isSameMap(before, after)) return { changes: all, onlyGuessed: [] };
  // Where the brushes are the same too, a face comes or goes only because a guess made it two-sided or had it chopped.
  const guessed = new Set([before, after].flatMap(({ build }) => build?.guessed ?? []));
  const areBrushesSame =
    !(before.build && after.build) && all.every((change) => change.kind !== 'brush' || change.guessed);
  for (const change of areBrushesSame ? all : [])
    if (change.kind === 'polygon' && change.change !== 'changed' && guessed.has(change.detail)) change.guessed = true;
  return { changes: all.filter((change) => !change.guessed), onlyGuessed: all.filter((change) => change.guessed) };
}
