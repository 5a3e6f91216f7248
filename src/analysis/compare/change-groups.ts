/** Gathers changes as a mapper made them: a brush with its faces, a patch, or an entity. */
import type { Level } from '../../level/level.ts';
import { boundsAt, middleOf, padded } from '../../model/bounds.ts';
import { BoxIndex } from '../../model/box-index.ts';
import { groupBy } from '../../model/group-by.ts';
import type { Change } from './change.ts';

/** The first change of each group stands for it: the model's own, or else a brush's. */
export function changeGroups(changes: Change[], before: Level, after: Level): Change[][] {
  const boxesOf = (change: Change) =>
    [[before, change.before] as const, [after, change.after] as const].flatMap(([level, element]) =>
      element?.model === 0 && (element.kind === 'brush' || element.kind === 'polygon')
        ? [boundsAt(level.models[0][`${element.kind}Bounds`], element.index)]
        : [],
    );
  const brushes = changes.flatMap((change) =>
    change.kind === 'brush' ? boxesOf(change).map((box) => ({ change, box: padded(box, 0.5) })) : [],
  );
  const index = new BoxIndex(Float32Array.from(brushes.flatMap(({ box }) => box)));
  function keyOf(change: Change): unknown {
    const [[box], element] = [boxesOf(change), change.after ?? change.before];
    if (!box) return `model ${change.modelName}`;
    if (change.kind === 'brush') return change;
    const holds = (outer: number[]) => [0, 1, 2].every((k) => outer[k] <= box[k] && outer[k + 3] >= box[k + 3]);
    const holder = index.touching([...middleOf(box), ...middleOf(box)]).find((i) => holds(brushes[i].box));
    const source = element?.source;
    return brushes[holder ?? -1]?.change ?? (source ? `${source.entity} ${source.primitive} ${!change.after}` : change);
  }
  const rank = ({ kind }: Change) => ['model', 'brush', 'polygon'].indexOf(kind);
  return [...groupBy(changes, keyOf).values()].map((group) => group.sort((a, b) => rank(a) - rank(b)));
}
