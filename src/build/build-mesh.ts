/** From a render model's triangles to a collision model. */

import type { Mesh, Triangle } from '../formats/mesh.ts';
import type { CollisionFile, Vec3 } from '../model/collision-model.ts';
import { f32 } from '../model/float32.ts';
import { cross, minus } from '../model/vector.ts';
import { flipped, minus32, norm32, planeAlong, plus32, times32, turn32 } from '../model/vector32.ts';
import { located } from './build-map.ts';
import { FileBuilder } from './finish.ts';
import { growTree } from './grow.ts';
import { type BuildContext, materialFinder } from './materials.ts';
import { Tree } from './tree.ts';
import { addFace, Welder } from './weld.ts';
import { boundsOfWinding, forgetWindings, windingOf } from './winding.ts';
import { clearedBounds, inverseRootOf, type Material, widen } from './workpiece.ts';

export interface MeshBuild extends BuildContext {
  path: string;
  name: string;
  mesh: Mesh;
  /** The Dark Mod's: what a skin puts in place of each material, and a rotation that also scales. */
  skin?: (material: string) => string;
  scale?: number[];
}

interface MeshSurface {
  material: Material;
  triangles: Triangle[];
}

const DEFORM_MARGIN = 20;

function surfacesOf({ parts }: Mesh, materialOf: (name: string) => Material): MeshSurface[] {
  const surfaces: { material: Material; lists: Triangle[][] }[] = [];
  const byMaterial = new Map<Material, Triangle[][]>();
  for (const part of parts) {
    const material = materialOf(part.material);
    if (!material.isApart && byMaterial.get(material)?.push(part.triangles)) continue;
    const lists = [part.triangles];
    surfaces.push({ material, lists });
    byMaterial.set(material, lists);
  }
  const fronts = surfaces.map(({ material, lists }) => ({ material, triangles: lists.flat() }));
  const backs = fronts
    .filter(({ material }) => material.isDoubled)
    .map(({ material, triangles }) => ({ material, triangles: triangles.map(([a, b, c]): Triangle => [a, c, b]) }));
  return [...fronts, ...backs];
}

/** Every surface counts, whether it collides or not. One that deforms counts as a ball around itself. */
function weldCorner(surfaces: MeshSurface[]): number[] {
  const all = clearedBounds();
  for (const { material, triangles } of surfaces) {
    const bounds = clearedBounds();
    for (const triangle of triangles) boundsOfWinding(windingOf(triangle), bounds);
    if (material.isDeformed) {
      const middle = times32(plus32(bounds.slice(3), bounds), 0.5);
      const radius = triangles.length > 0 ? f32(norm32(minus32(bounds, middle)) + DEFORM_MARGIN) : Infinity;
      bounds.splice(0, 3, ...middle.map((x) => f32(x - radius)));
    }
    widen(all, bounds);
  }
  return all.slice(0, 3);
}

const isSame = (a: Vec3, b: Vec3): boolean => a[0] === b[0] && a[1] === b[1] && a[2] === b[2];

/** The game queries a prop as it is built, and never writes it. */
export function buildMesh(build: MeshBuild): CollisionFile {
  const { game, mesh, skin, scale } = build;
  const materialOf = materialFinder(build);
  const drawn = surfacesOf(mesh, materialOf).map(({ material, triangles }) => ({
    material,
    triangles: scale
      ? triangles.map((corners) => corners.map((corner) => turn32(scale, corner)) as Triangle)
      : triangles,
  }));
  forgetWindings();
  const welder = new Welder(weldCorner(drawn), game.build);
  const surfaces = drawn.map((surface) =>
    skin ? { ...surface, material: materialOf(skin(surface.material.name)) } : surface,
  );
  const hasCollisionSurface = surfaces.some(({ material }) => material.isCollision);
  const tree = new Tree();
  for (const { material, triangles } of surfaces) {
    if (material.kept === 0 || (hasCollisionSurface && !material.isCollision)) continue;
    for (const triangle of triangles) {
      const [a, b, c] = triangle;
      if (isSame(a, b) || isSame(b, c) || isSame(a, c)) continue;
      if (game.build.dropsFlatTriangles && isSame(cross(minus(b, a), minus(c, a)), [0, 0, 0])) continue;
      const middle = times32(plus32(plus32(plus32([0, 0, 0], a), b), c), f32(1 / 3));
      const { plane } = planeAlong(minus32(b, middle), minus32(a, middle), a, inverseRootOf(game.build));
      addFace(tree, welder, { winding: windingOf(triangle), plane: flipped(plane), material }, -1);
    }
  }
  const file = new FileBuilder(game);
  located(build.path, 1, () => {
    growTree(tree);
    file.add(build.name, tree, welder);
  });
  return file.finish(0, mesh.spellings, mesh.remarks);
}
