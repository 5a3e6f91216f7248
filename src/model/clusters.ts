import { BoxIndex } from './box-index.ts';
import type { Vec3 } from './collision-model.ts';
import { groupBy } from './group-by.ts';

/** Joins the items that lie within `sideways` of each other on x and y, and within `height` on z. The order is kept. */
export function clustersOf<T>(
  items: readonly T[],
  pointOf: (item: T) => Vec3,
  sideways: number,
  height = sideways,
): T[][] {
  const points = items.map(pointOf);
  const index = BoxIndex.ofPoints(points);
  const firsts = items.map(() => -1);
  for (let first = 0; first < items.length; first++) {
    const open = firsts[first] < 0 ? [first] : [];
    if (open.length > 0) firsts[first] = first;
    for (const member of open) {
      const [x, y, z] = points[member];
      for (const other of index.touching([
        x - sideways,
        y - sideways,
        z - height,
        x + sideways,
        y + sideways,
        z + height,
      ])) {
        if (firsts[other] < 0) open.push(other);
        firsts[other] = first;
      }
    }
  }
  return [...groupBy([...items.keys()], (i) => firsts[i]).values()].map((group) => group.map((i) => items[i]));
}
