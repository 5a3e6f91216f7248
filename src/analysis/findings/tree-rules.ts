import { nodeCount, polygonsAt } from '../../model/collision-model.ts';
import { treeSummary } from '../explain/tree-summary.ts';
import { aboutElements, elementsWhere, type Rule } from './rule.ts';

/** The engine's compiler tries to split any node with more polygons than this. */
const OVERFULL = 128;

export const TREE_RULES: Rule[] = [
  {
    name: 'overfull-node',
    title: 'A node is overfull',
    severity: 'note',
    effect: 'Every trace through such a node looks at all of them.',
    fix: 'Make fine detail non-solid, and cover it with a simple clip brush.',
    find({ level }) {
      const overfull = elementsWhere(level, 'node', (model, node) => polygonsAt(model, node).length > OVERFULL);
      return aboutElements(level, overfull, 'node', `with over ${OVERFULL} polygons`);
    },
  },
  {
    name: 'tree-health',
    title: 'The shape of the tree',
    severity: 'note',
    effect: 'A trace costs about one test for each node and polygon on its way.',
    fix: 'None needed unless traces are slow. Colour by trace cost to see where they are dearest.',
    find({ level }) {
      const [world] = level.models;
      const message = `The world's tree has ${treeSummary(world)}.`;
      return nodeCount(world) > 1 ? [{ message, elements: [{ model: 0, kind: 'node', index: 0 }] }] : [];
    },
  },
];
