/** Entity definitions with what they inherit. */

import { readDefinition } from '../formats/def.ts';
import { materialName } from '../formats/names.ts';
import type { Definition } from '../level/level.ts';
import type { Remark } from '../model/remark.ts';
import type { DeclarationFinder } from './level-files.ts';

export interface Defined {
  keys: Definition;
  /** The ancestors that are not among the files, the nearest first. */
  unknown: string[];
}

const DEEPEST = 200;

export function definitionFinder(
  declarations: DeclarationFinder,
  warn: (remark: Remark) => void,
): (name: string) => Defined | undefined {
  const known = new Map<string, Defined | undefined>();

  function find(spelled: string, depth: number): Defined | undefined {
    const name = materialName(spelled);
    if (known.has(name)) return known.get(name);
    const declaration = declarations.find(name);
    const own = declaration && readDefinition(declaration, warn);
    const isParent = ([key]: [string, unknown]) => key.startsWith('inherit');
    const defined = own && { keys: new Map([...own].filter((pair) => !isParent(pair))), unknown: [] as string[] };
    // Known before its parents are sought, so that a cycle ends with the keys that each has so far.
    known.set(name, defined);
    if (!own || !defined) return undefined;
    for (const [, { value, file, line }] of [...own].filter(isParent)) {
      if (depth === DEEPEST)
        warn({ file, line, message: `expected at most the limit of ${DEEPEST} generations of "inherit", found more` });
      const parent = depth < DEEPEST ? find(value, depth + 1) : undefined;
      defined.unknown = [...new Set([...defined.unknown, ...(parent?.unknown ?? [materialName(value)])])];
      for (const [key, inherited] of parent?.keys ?? []) if (!defined.keys.has(key)) defined.keys.set(key, inherited);
    }
    return defined;
  }

  return (name) => find(name, 0);
}
