/**
 * Tells the inside from the outside where the two are connected, as in a map that leaks.
 *
 * A cell gains the area of the walls in it that are seen from some viewpoints, and loses the area of its openings to
 * cells that stay outside. The inside is the set of cells that gains most. A room has more wall than hole, so it is
 * inside, and its border runs through the hole at the narrowest place. A flat roof gains less than it costs to cover.
 */

import type { Vec3 } from '../../model/collision-model.ts';
import { along, distance } from '../../model/vector.ts';
import { FlowGraph } from './least-cut.ts';
import { areaOf } from './outline.ts';
import { type Partition, partitionOf, VOID } from './partition.ts';
import { type Solid, withOverhang } from './solid.ts';
import { FILLED, followLine } from './space-tree.ts';

const MOST_VIEWPOINTS = 600;
const RAYS_IN_ALL = 40_000;
const MOST_RAYS = 1000;
/** A ray stands for more wall where it meets it at a slant, and rays miss what furniture hides. */
const SEEN_FACTOR = 8;

/** Directions spread evenly over a sphere, on a Fibonacci spiral. */
export function directions(count: number): Vec3[] {
  return Array.from({ length: count }, (_, i) => {
    const z = 1 - (2 * i + 1) / count;
    const [radius, angle] = [Math.sqrt(1 - z * z), i * Math.PI * (3 - Math.sqrt(5))];
    return [radius * Math.cos(angle), radius * Math.sin(angle), z];
  });
}

/** For each cell, about how much of its walls the viewpoints see. */
function wallsSeen({ tree, cells, bounds }: Partition, all: Vec3[]): Float64Array {
  const viewpoints = all.filter((_, i) => i % Math.ceil(all.length / MOST_VIEWPOINTS) === 0);
  const rays = directions(Math.min(MOST_RAYS, Math.ceil(RAYS_IN_ALL / viewpoints.length)));
  const reach = distance(bounds, bounds.slice(3));
  const seen = new Float64Array(cells.length);
  for (const from of viewpoints) {
    for (const ray of rays) {
      let last = FILLED;
      const share = followLine(tree, from, along(from, ray, reach), (cell) => {
        if (cell !== FILLED) last = cell;
        return cell === FILLED;
      });
      if (share < 1 && last !== FILLED) seen[last] += (SEEN_FACTOR * 4 * Math.PI * (share * reach) ** 2) / rays.length;
    }
  }
  return seen;
}

export interface Enclosure {
  partition: Partition;
  /** For each cell, 1 if it is connected to the void and yet belongs inside. */
  enclosed: Uint8Array;
}

export function enclose(solids: Solid[], viewpoints: Vec3[], signal?: AbortSignal): Enclosure {
  const partition = partitionOf(solids.map(withOverhang), signal);
  const { cells, portals } = partition;
  const [source, sink] = [cells.length, cells.length + 1];
  const graph = new FlowGraph(cells.length + 2);
  const walls = Float64Array.from(cells, ({ surface }) => surface);
  for (const { front, back, outline } of portals) {
    if (cells[front].region !== VOID) continue;
    const area = areaOf(outline);
    graph.join(front, back, area);
    walls[front] -= area;
    walls[back] -= area;
  }
  const seen = wallsSeen(partition, viewpoints);
  for (const [i, { isAtEdge, region }] of cells.entries()) {
    if (isAtEdge) graph.join(i, sink, Infinity);
    else if (region === VOID && seen[i] > 0) graph.join(source, i, Math.min(walls[i], seen[i]));
  }
  const isIn = graph.cut(source, sink);
  return { partition, enclosed: Uint8Array.from(cells, ({ region }, i) => (region === VOID ? isIn[i] : 0)) };
}
