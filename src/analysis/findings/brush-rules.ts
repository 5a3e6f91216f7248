import { WATER } from '../../games/contents.ts';
import type { Element } from '../../level/level.ts';
import { boundsAt, isEmpty } from '../../model/bounds.ts';
import { brushFaces, isUnbounded } from '../../model/brush-faces.ts';
import { brushesAt, type CollisionModel, LEAF, nodeCount } from '../../model/collision-model.ts';
import { aboutElements, elementsWhere, once, type Rule, type Subject } from './rule.ts';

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

const unsoundBrushes = once(({ level }: Subject) =>
  elementsWhere(level, 'brush', (model, brush) => shapeOf(model, brush) !== 'sound'),
);

function brushesThatAre(subject: Subject, shape: 'empty' | 'unbounded', fault: string) {
  const { level } = subject;
  const brushes = unsoundBrushes(subject).filter(({ model, index }) => shapeOf(level.models[model], index) === shape);
  return aboutElements(level, brushes, 'brush', fault);
}

export const BRUSH_RULES: Rule[] = [
  {
    name: 'empty-brush',
    title: 'A brush encloses nothing',
    severity: 'note',
    effect: 'Nothing is ever inside them.',
    fix: 'Delete them in the editor: they are left over from a failed edit.',
    find: (subject) => brushesThatAre(subject, 'empty', 'enclosing nothing'),
  },
  {
    name: 'unbounded-brush',
    title: 'A brush is open on one side',
    severity: 'warning',
    effect: 'They count as filled all the way to their stored bounds.',
    fix: 'Rebuild them in the editor.',
    find: (subject) => brushesThatAre(subject, 'unbounded', 'open on some side'),
  },
  {
    name: 'missed-water',
    title: 'The engine misses some water',
    severity: 'warning',
    effect: "The game's point test looks only in leaves, so in parts of this water the player counts as dry.",
    fix: 'Cut the water into smaller brushes, or make it an entity of its own.',
    find({ level, game }) {
      const missed = level.models
        .slice(0, game.rules.pointContentsSearchInnerNodes ? 0 : level.ownModels)
        .flatMap((own, model) =>
          [...waterInInnerNodes(own)].map((index): Element => ({ model, kind: 'brush', index })),
        );
      return aboutElements(level, missed, 'brush', 'of water held by an inner node');
    },
  },
];
