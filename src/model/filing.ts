/** Files polygons and brushes into a model's tree as the engine's loader does. */
import { clearBoxes, unite } from './bounds.ts';
import { LEAF, type ModelRows, type NodeItems, nodeCount } from './collision-model.ts';
import { MAX_TREE_DEPTH } from './limits.ts';

const pending = new Int32Array(MAX_TREE_DEPTH + 2);

/** For each node, the lowest and highest split position on each axis among itself and the nodes under it. */
export function splitRanges(rows: ModelRows): Float32Array {
  const ranges = new Float32Array(6 * nodeCount(rows));
  clearBoxes(ranges);
  for (let node = nodeCount(rows) - 1; node >= 0; node--) {
    const axis = rows.nodeAxis[node];
    if (axis === LEAF) continue;
    ranges[6 * node + axis] = ranges[6 * node + 3 + axis] = rows.nodePosition[node];
    unite(ranges, 6 * node, ranges, 6 * (node + 1));
    unite(ranges, 6 * node, ranges, 6 * rows.nodeLow[node]);
  }
  return ranges;
}

/**
 * Files items by their bounds. Once more than `budget` references are needed it gives up, before storing any,
 * and returns the number of the item at which that happened.
 */
export function fileItems(rows: ModelRows, ranges: Float32Array, bounds: Float32Array, budget: number) {
  const start = new Int32Array(nodeCount(rows) + 1);
  const counted = fileAll(rows, ranges, bounds, start, null, budget);
  if (counted < bounds.length / 6) return counted;
  // Filling each list backwards from its end leaves its start there, and puts the items in reverse file order:
  // the engine adds each to the front of a linked list.
  const items = new Int32Array(accumulate(start));
  fileAll(rows, ranges, bounds, start, items, budget);
  return { start, items } satisfies NodeItems;
}

/** Turns counts into the end of each list, and returns their sum. */
function accumulate(counts: Int32Array): number {
  for (let i = 1; i < counts.length; i++) counts[i] += counts[i - 1];
  return counts[counts.length - 1];
}

/** Returns how many items fitted the budget. */
function fileAll(
  rows: ModelRows,
  ranges: Float32Array,
  bounds: Float32Array,
  cursor: Int32Array,
  items: Int32Array | null,
  budget: number,
): number {
  let item = 0;
  for (let left = budget; 6 * item < bounds.length; item++) {
    left -= descend(rows, ranges, bounds, item, cursor, items);
    if (left < 0) break;
  }
  return item;
}

/** Finds the nodes that hold one item, and either counts it there or, given `items`, stores it. */
function descend(
  { nodeAxis, nodePosition, nodeLow }: ModelRows,
  ranges: Float32Array,
  bounds: Float32Array,
  item: number,
  cursor: Int32Array,
  items: Int32Array | null,
): number {
  const at = 6 * item;
  let references = 0;
  let waiting = 0;
  let node = 0;
  for (;;) {
    const axis = nodeAxis[node];
    if (axis !== LEAF) {
      if (bounds[at + axis] >= nodePosition[node]) {
        node++;
        continue;
      }
      if (bounds[at + 3 + axis] <= nodePosition[node]) {
        node = nodeLow[node];
        continue;
      }
      if (!straddlesAll(bounds, at, ranges, 6 * node)) {
        pending[waiting++] = nodeLow[node++];
        continue;
      }
    }
    if (items) items[--cursor[node]] = item;
    else cursor[node]++;
    references++;
    if (waiting === 0) return references;
    node = pending[--waiting];
  }
}

function straddlesAll(bounds: Float32Array, at: number, ranges: Float32Array, r: number): boolean {
  return (
    bounds[at] < ranges[r] &&
    bounds[at + 3] > ranges[r + 3] &&
    bounds[at + 1] < ranges[r + 1] &&
    bounds[at + 4] > ranges[r + 4] &&
    bounds[at + 2] < ranges[r + 2] &&
    bounds[at + 5] > ranges[r + 5]
  );
}
