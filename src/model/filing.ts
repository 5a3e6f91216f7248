/** Files polygons and brushes into a model's tree as the engine's loader does. */
import { clearBoxes, unite } from './bounds.ts';
import { LEAF, type ModelRows, type NodeItems, nodeCount } from './collision-model.ts';
import { MAX_TREE_DEPTH } from './limits.ts';
import { List } from './list.ts';

const pending = new Int32Array(MAX_TREE_DEPTH + 2);
/** The nodes of each item in turn, with `NEXT_ITEM` after them. */
const holders = new List<Int32Array>(Int32Array);
const NEXT_ITEM = -1;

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
 * Files items by their bounds. Once more than `budget` references are needed it gives up, and returns the number of
 * the item at which that happened.
 */
export function fileItems(rows: ModelRows, ranges: Float32Array, bounds: Float32Array, budget: number) {
  const start = new Int32Array(nodeCount(rows) + 1);
  holders.length = 0;
  const fitted = findHolders(rows, ranges, bounds, start, budget);
  if (fitted < bounds.length / 6) return fitted;
  return { start, items: fill(start, new Int32Array(accumulate(start))) } satisfies NodeItems;
}

/** Turns counts into the end of each list, and returns their sum. */
function accumulate(counts: Int32Array): number {
  let sum = 0;
  for (let i = 0; i < counts.length; i++) counts[i] = sum += counts[i];
  return sum;
}

/**
 * Filling each list backwards from its end leaves its start there, and puts the items in reverse file order: the
 * engine adds each to the front of a linked list.
 */
function fill(ends: Int32Array, items: Int32Array): Int32Array {
  const { data, length } = holders;
  for (let i = 0, item = 0; i < length; i++) {
    if (data[i] === NEXT_ITEM) item++;
    else items[--ends[data[i]]] = item;
  }
  return items;
}

/** Lists each item's nodes in `holders`, and counts each node's items. Returns how many items fitted the budget. */
function findHolders(rows: ModelRows, ranges: Float32Array, bounds: Float32Array, counts: Int32Array, budget: number) {
  const { nodeAxis, nodePosition, nodeLow } = rows;
  let item = 0;
  for (let at = 0; at < bounds.length; item++, at += 6) {
    for (let node = 0, waiting = 0; node !== NEXT_ITEM; ) {
      const axis = nodeAxis[node];
      if (axis !== LEAF && bounds[at + axis] >= nodePosition[node]) node++;
      else if (axis !== LEAF && bounds[at + 3 + axis] <= nodePosition[node]) node = nodeLow[node];
      else if (axis !== LEAF && !straddlesAll(bounds, at, ranges, 6 * node)) pending[waiting++] = nodeLow[node++];
      else {
        counts[node]++;
        holders.push(node);
        node = waiting > 0 ? pending[--waiting] : NEXT_ITEM;
      }
    }
    if (holders.length - item > budget) break;
    holders.push(NEXT_ITEM);
  }
  return item;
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
