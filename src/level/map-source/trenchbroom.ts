/** What RBDOOM-3-BFG adds to a map that comes from TrenchBroom. */
import type { MapEntity, MapFile } from '../../formats/map.ts';
import { materialName } from '../../formats/names.ts';
import { type Brush, primitiveAt } from '../../formats/primitives.ts';
import { boundsOf, middleOf } from '../../model/bounds.ts';
import { facesOfPlanes } from '../../model/brush-faces.ts';
import type { Vec3 } from '../../model/collision-model.ts';
import { f32 } from '../../model/float32.ts';
import { centreOf } from '../../model/vector.ts';

export const isFromTrenchBroom = ({ foreign, entities }: MapFile): boolean =>
  foreign !== null || entities.some(({ keys }) => [...keys.keys()].some((key) => key.startsWith('_tb_')));

/** Whether a model is of a kind that RBDOOM-3-BFG collides with, and the games do not. */
export const isPortModel = (name: string): boolean => /\.(obj|glb|gltf|dae)$/i.test(name);

export const isOriginBrush = ({ sides }: Brush): boolean =>
  sides.some(({ material }) => materialName(material) === 'textures/common/origin');

export const cornersOfBrush = ({ sides }: Brush): Vec3[][] =>
  facesOfPlanes(sides.map(({ plane: [x, y, z, d] }) => [x, y, z, -d])).map(({ corners }) => corners);

/** The mean of the centres of an entity's origin brushes, from its own origin. Its model is stored about that point. */
export function originBrushOffset(map: MapFile, entity: MapEntity): Vec3 | null {
  const centres = Array.from({ length: entity.number > 0 ? entity.primitives : 0 }, (_, i) =>
    primitiveAt(map.primitives, entity.firstPrimitive + i),
  )
    .flatMap((primitive) =>
      primitive.kind === 'brush' && isOriginBrush(primitive) ? [cornersOfBrush(primitive).flat()] : [],
    )
    .filter((corners) => corners.length > 0)
    .map((corners) => middleOf(boundsOf(corners)));
  return centres.length > 0 ? (centreOf(centres).map(f32) as Vec3) : null;
}

/** MAP_extra_ents.map overrides the keys of entities of the same name, and adds the others. */
export function withExtraEntities(entities: MapEntity[], extra: MapFile, firstNumber: number): MapEntity[] {
  const byName = new Map(extra.entities.map((entity) => [entity.keys.get('name')?.toLowerCase(), entity]));
  const taken = new Set<MapEntity>();
  const merged = entities.map((entity) => {
    const other = entity.keys.has('name') ? byName.get(entity.keys.get('name')?.toLowerCase()) : undefined;
    if (other) taken.add(other);
    return other ? { ...entity, keys: new Map([...entity.keys, ...other.keys]) } : entity;
  });
  const added = extra.entities.filter((entity) => !taken.has(entity) && entity.keys.get('classname') !== 'worldspawn');
  return [...merged, ...added.map((entity, i) => ({ ...entity, number: firstNumber + i, line: 0, primitives: 0 }))];
}
