/** What changed among the entities whose shape is not one of the file's own models: props, boxes and copies. */

import type { Level, Placement } from '../../level/level.ts';
import { isStandIn } from '../../level/resolved-level.ts';
import { vectorText } from '../explain/wording.ts';
import type { Change } from './change.ts';
import { pairByKey } from './pairing.ts';

export function poseDifferences(a: Placement, b: Placement): string[] {
  return [
    ...(`${a.origin}` === `${b.origin}` ? [] : [`moved from ${vectorText(a.origin)} to ${vectorText(b.origin)}`]),
    ...(`${a.axis}` === `${b.axis}` ? [] : ['turned']),
  ];
}

const shapeName = ({ entity, model }: Placement): string => entity?.shape?.name ?? model.name;

/** Only versions that both have their .map can be compared in this. */
export function propChanges(before: Level, after: Level): Change[] {
  if (before.entities.length === 0 || after.entities.length === 0) return [];
  const propsOf = ({ placements, ownModels }: Level) => placements.slice(ownModels).filter(({ isShape }) => isShape);
  const rest = { before: propsOf(before), after: propsOf(after) };
  const pairs = [
    ...pairByKey(rest, ({ name, origin }) => `${name}\n${origin}`),
    ...pairByKey(rest, ({ name }) => name),
  ];
  const locate = (placement?: Placement): Change['before'] =>
    placement ? { model: placement.index, kind: 'model', index: 0, line: 0 } : null;
  const note = (change: Change['change'], detail: string, a?: Placement, b?: Placement): Change => ({
    change,
    kind: 'model',
    modelName: (b ?? a)?.name ?? '',
    detail,
    before: locate(a),
    after: locate(b),
  });
  return [
    ...rest.before.map((prop) => note('removed', shapeName(prop), prop)),
    ...rest.after.map((prop) => note('added', shapeName(prop), undefined, prop)),
    ...pairs.flatMap(([a, b]) => {
      const differences = poseDifferences(a, b);
      // A prop that only one version has the file of is the same prop.
      const isKnown = !isStandIn(before, a) && !isStandIn(after, b);
      if (shapeName(a) !== shapeName(b)) differences.push(`${shapeName(a)} became ${shapeName(b)}`);
      else if (isKnown && `${a.model.bounds}` !== `${b.model.bounds}`) differences.push('resized');
      return differences.length > 0 ? note('changed', differences.join(', '), a, b) : [];
    }),
  ];
}
