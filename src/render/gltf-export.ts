/** The visible geometry as binary glTF. Loaded on demand. */

import { BufferGeometry, Color, Float32BufferAttribute, Group, Mesh, MeshStandardMaterial } from 'three';
import { GLTFExporter } from 'three/addons/exporters/GLTFExporter.js';
import type { Level } from '../level/level.ts';
import { keepBehind } from '../model/brush-faces.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { areaVector, dot, norm, toWorld, turn, unit } from '../model/vector.ts';
import { buffersFor, facesOf } from './solid-buffers.ts';

import { CLEAR, HIDDEN, type SolidLayer } from './solid-layer.ts';

/** glTF has y up. Blender turns it back, so that it shows the game's own coordinates. */
const yUp = ([x, y, z]: Vec3): Vec3 => [x, z, -y];

/** The triangles that a layer shows, by placement and then by class. */
function visibleTriangles(layer: SolidLayer) {
  const parts = new Map<number, Map<number, { positions: number[]; normals: number[] }>>();
  const { solids, look } = layer;
  if (!solids || !look) return parts;
  const sides = look.section.flatMap((limit, k) => {
    const sign = k < 3 ? -1 : 1;
    return Number.isFinite(limit) ? { normal: [0, 0, 0].with(k % 3, sign) as Vec3, dist: sign * limit } : [];
  });
  for (const { placement } of look.placements) {
    for (const face of facesOf(buffersFor(solids, placement.modelIndex), placement.modelIndex)) {
      if (layer.presenceOf(placement.index, face) === HIDDEN) continue;
      const normal = unit(turn(placement.axis, face.normal));
      const placed = face.corners.map((corner) => toWorld(placement, corner));
      const corners = sides.reduce((kept, side) => keepBehind(kept, side.normal, side.dist), placed);
      if (corners.length < 3 || norm(normal) === 0) continue;
      if (dot(areaVector(corners), normal) < 0) corners.reverse();
      const classes = parts.get(placement.index) ?? new Map();
      const part = classes.get(face.class) ?? { positions: [], normals: [] };
      parts.set(placement.index, classes.set(face.class, part));
      for (let i = 2; i < corners.length; i++) {
        for (const corner of [corners[0], corners[i - 1], corners[i]]) {
          part.positions.push(...yUp(corner));
          part.normals.push(...yUp(normal));
        }
      }
    }
  }
  return parts;
}

/** One node a model, and under it one mesh a material. Null if nothing is visible. */
export async function exportGltf(level: Level, polygons: SolidLayer, brushes: SolidLayer): Promise<Blob | null> {
  const models = new Map<number, Group>();
  const brushNames = level.contentsTexts.map((text) => `brushes: ${text}`);
  for (const [layer, names] of [
    [polygons, level.materials],
    [brushes, brushNames],
  ] as const) {
    const materials = layer.look?.classes.map(({ colour, presence }, i) => {
      const clear = presence === CLEAR ? { transparent: true, opacity: 0.3 } : {};
      return new MeshStandardMaterial({ name: names[i], color: new Color(...colour).convertSRGBToLinear(), ...clear });
    });
    for (const [placement, classes] of visibleTriangles(layer)) {
      const model = models.get(placement) ?? Object.assign(new Group(), { name: level.placements[placement].name });
      models.set(placement, model);
      for (const [kind, { positions, normals }] of classes) {
        const geometry = new BufferGeometry();
        geometry.setAttribute('position', new Float32BufferAttribute(positions, 3));
        geometry.setAttribute('normal', new Float32BufferAttribute(normals, 3));
        model.add(Object.assign(new Mesh(geometry, materials?.[kind]), { name: `${model.name} ${names[kind]}` }));
      }
    }
  }
  if (models.size === 0) return null;
  const binary = await new GLTFExporter().parseAsync([...models.values()], { binary: true });
  return new Blob([binary as ArrayBuffer], { type: 'model/gltf-binary' });
}
