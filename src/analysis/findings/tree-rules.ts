import type { Level } from '../../level/level.ts';
import { type CollisionModel, LEAF, nodeCount, polygonsAt } from '../../model/collision-model.ts';
import { treeDepth } from '../../model/tree.ts';
import { counted } from '../explain/wording.ts';
import { elementList, elementsWhere, type Finding, finding } from './finding.ts';

/** The engine's compiler tries to split any node with more polygons than this. */
const OVERFULL = 128;

const itemsAt = (model: CollisionModel, node: number): number =>
  model.nodePolygonStart[node + 1] -
  model.nodePolygonStart[node] +
  model.nodeBrushStart[node + 1] -
  model.nodeBrushStart[node];

export function treeSummary(model: CollisionModel): string {
  const leaves = [...model.nodeAxis.keys()].filter((node) => model.nodeAxis[node] === LEAF);
  const items = leaves.map((leaf) => itemsAt(model, leaf));
  const mean = items.reduce((a, b) => a + b) / leaves.length;
  const most = items.reduce((a, b) => Math.max(a, b));
  return `${counted(nodeCount(model), 'node')}, ${treeDepth(model)} deep; ${mean.toFixed(1)} items a leaf on average, ${most} at most`;
}

export function treeFindings(level: Level): Finding[] {
  const findings: Finding[] = [];
  const overfull = elementsWhere(level, 'node', (model, node) => polygonsAt(model, node).length > OVERFULL);
  if (overfull.length > 0) {
    findings.push(
      finding(level, {
        rule: 'overfull-node',
        severity: 'note',
        message: `${counted(overfull.length, 'node')} with over ${OVERFULL} polygons: ${elementList(level, overfull)}.`,
        effect: 'Every trace through such a node looks at all of them.',
        fix: 'Make fine detail non-solid, and cover it with a simple clip brush.',
        elements: overfull,
      }),
    );
  }
  if (nodeCount(level.models[0]) > 1) {
    findings.push(
      finding(level, {
        rule: 'tree-health',
        severity: 'note',
        message: `The world's tree has ${treeSummary(level.models[0])}.`,
        effect: 'A trace costs about one test for each node and polygon on its way.',
        fix: 'None needed unless traces are slow. Colour by trace cost to see where they are dearest.',
        elements: [{ model: 0, kind: 'node', index: 0 }],
      }),
    );
  }
  return findings;
}
