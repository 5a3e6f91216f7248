import { WATER } from '../../games/contents.ts';
import type { Game } from '../../games/game.ts';
import type { Element, Level } from '../../level/level.ts';
import { boundsAt, isEmpty } from '../../model/bounds.ts';
import { brushFaces, isUnbounded } from '../../model/brush-faces.ts';
import { brushesAt, type CollisionModel, LEAF, nodeCount } from '../../model/collision-model.ts';
import { aboutElements, concernsAnything, elementsWhere, type Finding, finding } from './finding.ts';

function shapeOf(model: CollisionModel, brush: number): 'sound' | 'empty' | 'unbounded' {
  // The engine tests the stored bounds first, so inverted ones hold nothing whatever the planes say.
  if (isEmpty(boundsAt(model.brushBounds, brush))) return 'empty';
  const faces = brushFaces(model, brush);
  if (isUnbounded(faces) || model.brushPlaneStart[brush] === model.brushPlaneStart[brush + 1]) return 'unbounded';
  return faces.length < 4 ? 'empty' : 'sound';
}

function waterInInnerNodes(model: CollisionModel): Set<number> {
  const held = new Set<number>();
  for (let node = 0; node < nodeCount(model); node++) {
    if (model.nodeAxis[node] === LEAF) continue;
    for (const brush of brushesAt(model, node)) if (model.brushContents[brush] & WATER) held.add(brush);
  }
  return held;
}

export function brushFindings(level: Level, game: Game): Finding[] {
  const describe = (elements: Element[], fault: string) => aboutElements(level, elements, 'brush', fault);
  const unsound = elementsWhere(level, 'brush', (model, brush) => shapeOf(model, brush) !== 'sound');
  const being = (shape: string) => unsound.filter(({ model, index }) => shapeOf(level.models[model], index) === shape);
  const missed = level.models
    .slice(0, game.rules.pointContentsSearchInnerNodes ? 0 : level.ownModels)
    .flatMap((own, model) => [...waterInInnerNodes(own)].map((index) => ({ model, kind: 'brush' as const, index })));
  return [
    finding(level, {
      rule: 'empty-brush',
      severity: 'note',
      ...describe(being('empty'), 'enclosing nothing'),
      effect: 'Nothing is ever inside them.',
      fix: 'Delete them in the editor: they are left over from a failed edit.',
    }),
    finding(level, {
      rule: 'unbounded-brush',
      severity: 'warning',
      ...describe(being('unbounded'), 'open on some side'),
      effect: 'They count as filled all the way to their stored bounds.',
      fix: 'Rebuild them in the editor.',
    }),
    finding(level, {
      rule: 'missed-water',
      severity: 'warning',
      ...describe(missed, 'of water held by an inner node'),
      effect: `${game.title}'s point test looks only in leaves, so in parts of this water the player counts as dry.`,
      fix: 'Cut the water into smaller brushes, or make it an entity of its own.',
    }),
  ].filter(concernsAnything);
}
