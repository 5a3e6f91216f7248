/** From a render model's triangles to a collision model. */

import { parseAse } from '../formats/ase.ts';
import { parseLwo } from '../formats/lwo.ts';
import type { Mesh, Triangle } from '../formats/mesh.ts';
import { extensionOf } from '../formats/names.ts';
import { parseObj } from '../formats/obj.ts';
import { checkSize } from '../formats/text.ts';
import type { BuildRules, Game } from '../games/game.ts';
import type { CollisionFile, Vec3 } from '../model/collision-model.ts';
import { f32 } from '../model/float32.ts';
import { cross, dot, minus } from '../model/vector.ts';
import type { PlaneEquation, Roots } from '../model/vector32.ts';
import { flipped, minus32, norm32, planeAlong, plus32, times32, turn32 } from '../model/vector32.ts';
import { located } from './build-map.ts';
import { clustered } from './clusters.ts';
import { FileBuilder } from './finish.ts';
import { growTree } from './grow.ts';
import { type BuildContext, materialFinder } from './materials.ts';
import { Tree } from './tree.ts';
import { addFace, Welder } from './weld.ts';
import { boundsOfWinding, forgetWindings, windingOf } from './winding.ts';
import { clearedBounds, type Material, widen } from './workpiece.ts';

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

/** `modNames` are the folders that an .ase's bitmap paths may run through, besides the game's own. */
export function parseMesh(path: string, bytes: Uint8Array, { files }: Game, modNames: string[]): Mesh {
  checkSize(path, bytes.length);
  const rule = {
    folders: [...files.bitmapFolders, ...modNames],
    skipsArchive: files.bitmapsMayBeInArchives,
    longest: files.longestBitmapPath,
  };
  const extension = extensionOf(path);
  return extension === 'ase' ? parseAse(path, bytes, rule) : (extension === 'lwo' ? parseLwo : parseObj)(path, bytes);
}

/** Joins the parts that have one material. */
function surfacesOf(parts: MeshSurface[]): MeshSurface[] {
  const surfaces: { material: Material; lists: Triangle[][] }[] = [];
  const byMaterial = new Map<Material, Triangle[][]>();
  for (const part of parts) {
    const { material } = part;
    if (!material.isApart && byMaterial.get(material)?.push(part.triangles)) continue;
    const lists = [part.triangles];
    surfaces.push({ material, lists });
    byMaterial.set(material, lists);
  }
  return surfaces.map(({ material, lists }) => ({ material, triangles: lists.flat() }));
}

const backsOf = (fronts: MeshSurface[]): MeshSurface[] =>
  fronts
    .filter(({ material }) => material.isDoubled)
    .map(({ material, triangles }) => ({ material, triangles: triangles.map(([a, b, c]): Triangle => [a, c, b]) }));

/** Every surface counts, whether it collides or not. One that deforms counts as a ball around itself. */
function weldCorner(surfaces: MeshSurface[], roots: Roots): number[] {
  const all = clearedBounds();
  for (const { material, triangles } of surfaces) {
    const bounds = clearedBounds();
    for (const triangle of triangles) boundsOfWinding(windingOf(triangle), bounds);
    if (material.isDeformed) {
      const middle = times32(plus32(bounds.slice(3), bounds), 0.5);
      const radius = triangles.length > 0 ? f32(norm32(minus32(bounds, middle), roots) + DEFORM_MARGIN) : Infinity;
      bounds.splice(0, 3, ...middle.map((x) => f32(x - radius)));
    }
    widen(all, bounds);
  }
  return all.slice(0, 3);
}

const isSame = (a: Vec3, b: Vec3): boolean => a[0] === b[0] && a[1] === b[1] && a[2] === b[2];

const hasThreeCorners = ([a, b, c]: Triangle): boolean => !isSame(a, b) && !isSame(b, c) && !isSame(a, c);

/** Doom 3's plane for a triangle, which even one with no area gets. */
function roundedPlane([a, b, c]: Triangle, roots: Roots): PlaneEquation {
  const middle = times32(plus32(plus32(plus32([0, 0, 0], a), b), c), f32(1 / 3));
  return flipped(planeAlong(minus32(b, middle), minus32(a, middle), a, roots).plane);
}

/** The Dark Mod's, worked out in float64. Null for a triangle with no area. */
function precisePlane([a, b, c]: Triangle): PlaneEquation | null {
  const across = cross(minus(c, a), minus(b, a));
  if (isSame(across, [0, 0, 0])) return null;
  const scale = 1 / Math.sqrt(dot(across, across));
  const n = across.map((x) => f32((0 + x) * scale));
  return [-n[0], -n[1], -n[2], f32(dot(a, n))];
}

/** The surfaces as the renderer has them, and the corner from which their vertices are welded. */
function drawnSurfaces(fronts: MeshSurface[], rules: BuildRules): { drawn: MeshSurface[]; corner: number[] } {
  const surfaces = [...fronts, ...backsOf(fronts)];
  const drawn = surfaces.map(({ material, triangles }) => {
    const kept = triangles.filter(hasThreeCorners);
    return { material, triangles: rules.buildsMeshesAsDrawn ? clustered(kept) : kept };
  });
  forgetWindings();
  return { drawn, corner: weldCorner(surfaces, rules.roots) };
}

/** The game queries a prop as it is built, and never writes it. */
export function buildMesh(build: MeshBuild): CollisionFile {
  const { game, mesh, skin, scale } = build;
  const rules = game.build;
  const materialOf = materialFinder(build);
  const plain = drawnSurfaces(
    surfacesOf(mesh.parts.map(({ material, triangles }) => ({ material: materialOf(material), triangles }))),
    rules,
  );
  // A scaled prop goes through all of that a second time, so a doubled material has four surfaces.
  const scaled = ({ material, triangles }: MeshSurface): MeshSurface => ({
    material,
    triangles: triangles.map((corners) => corners.map((corner) => turn32(scale ?? [], corner)) as Triangle),
  });
  const { drawn, corner } = scale ? drawnSurfaces(plain.drawn.map(scaled), rules) : plain;
  const welder = new Welder(corner, rules);
  const surfaces = drawn.map((surface) =>
    skin ? { ...surface, material: materialOf(skin(surface.material.name)) } : surface,
  );
  const hasCollisionSurface = surfaces.some(({ material }) => material.isCollision);
  const tree = new Tree();
  for (const { material, triangles } of surfaces) {
    if (material.kept === 0 || (hasCollisionSurface && !material.isCollision)) continue;
    for (const triangle of triangles) {
      const plane = rules.buildsMeshesAsDrawn ? precisePlane(triangle) : roundedPlane(triangle, rules.roots);
      if (plane) addFace(tree, welder, { winding: windingOf(triangle), plane, material }, -1);
    }
  }
  const file = new FileBuilder(game);
  located(build.path, 1, () => {
    growTree(tree);
    file.add(build.name, tree, welder);
  });
  return file.finish(0, mesh.spellings, mesh.remarks);
}
