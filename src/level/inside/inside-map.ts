/** What is known of a level's inside, as plain data that the page can ask without the code that found it. */
import type { Vec3 } from '../../model/collision-model.ts';

export interface Storey {
  /** The height of most of its floor. */
  z: number;
  /** The height cut that takes off all that is above it. Null for the top one. */
  cut: number | null;
  points: Vec3[];
}

/** A part of the inside that is sealed off from the others, such as rooms behind a teleporter. */
export interface Region {
  /** What a camera should take in. */
  points: Vec3[];
  /** From the lowest up. */
  storeys: Storey[];
}

export interface Inside {
  /** A tree whose leaves are -2 inside and -1 elsewhere. Null for a level that is open to the void. */
  tree: { root: number; planes: Float64Array; children: Int32Array } | null;
  /** The limit that kept the inside from being found, if one did. */
  limit?: string;
  /** By polygon of the world: 1 if it is out of the way, as an outer face, a roof or the sky is. */
  hidden: Uint8Array;
  /** The main one first. */
  regions: Region[];
  /** Points on the main region's floors, the best to start from first. */
  floors: Vec3[];
}

/** Whether a point is known to be in the void or in a wall. */
export function isOutside({ tree }: Inside, [x, y, z]: Vec3): boolean {
  if (!tree) return false;
  const { planes, children } = tree;
  let node = tree.root;
  while (node >= 0) {
    const at = 4 * node;
    node = children[2 * node + (planes[at] * x + planes[at + 1] * y + planes[at + 2] * z >= planes[at + 3] ? 0 : 1)];
  }
  return node === -1;
}
