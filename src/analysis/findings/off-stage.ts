/** Finds where a living player stands on caulk or sky, which in a sealed map is what being out of it looks like. */
import { classOf } from '../../build/map-models.ts';
import { flagKey, vectorKey } from '../../formats/keys.ts';
import { kindOf } from '../../level/entities/kinds.ts';
import { keysOf } from '../../level/level.ts';
import type { ResolvedLevel } from '../../level/resolved-level.ts';
import { boundsOf, padded } from '../../model/bounds.ts';
import { BoxIndex } from '../../model/box-index.ts';
import { clustersOf } from '../../model/clusters.ts';
import { vec3At } from '../../model/collision-model.ts';
import { distance, plus, toWorld } from '../../model/vector.ts';
import { raised } from '../../player/player-state.ts';
import { boundsOfEntity } from '../../reach/causes.ts';
import { DEAD, type Place } from '../../reach/jobs.ts';
import type { LevelSweep } from '../../reach/sweep.ts';
import { zonesOf } from '../../reach/zones.ts';

const CAULK = /^textures\/common\/(shadow|sky)?caulk$/i;
const SKY = /portal_sky|\/skies\/|skybox|\/sky$/i;
const UNDRAWN = /^textures\/(common|editor)\//i;
/** What is drawn this near to caulk, in height, hides it. */
const COVER = 32;
const JOINED = { sideways: 48, height: 24 };
const LEAST_PLACES = 8;
/** A prop of unknown size may be the ground this far from its origin. */
const PROP_GROUND = 512;

/** The boxes of the static props, and of all drawn patches, even those that do not collide. */
function coversOf({ level, game }: ResolvedLevel): number[][] {
  const boxes: number[][] = level.entities
    .filter((entity) => kindOf(entity) === 'static' && entity.shape)
    .map((entity) => boundsOfEntity(level, entity));
  if (!level.map) return boxes;
  const { grid, start, rows, rowMaterial, materials } = level.map.primitives;
  for (const entity of level.map.entities) {
    const isGroup = classOf(entity).toLowerCase() === 'func_group';
    const shift = isGroup && game.build.foldsGroups ? vectorKey(entity.keys, 'origin') : [0, 0, 0];
    const pose = entity.number > 0 && !isGroup && level.entities[entity.number];
    for (let i = entity.firstPrimitive; i < entity.firstPrimitive + entity.primitives; i++) {
      if (!grid[4 * i] || UNDRAWN.test(materials[rowMaterial[start[i]]])) continue;
      const points = Array.from({ length: start[i + 1] - start[i] }, (_, row) => vec3At(rows, 4 * (start[i] + row)));
      boxes.push(boundsOf(points.map((point) => (pose ? toWorld(pose, point) : plus(point, shift)))));
    }
  }
  return boxes;
}

export function offStageGroups({ resolved, world, places }: LevelSweep): { places: Place[]; ground: string }[] {
  const { level } = resolved;
  const { halfWidth, standing } = world.rules;
  const grounds = level.materials.map((name) =>
    SKY.test(name) ? 'sky' : level.map && CAULK.test(name) ? 'caulk' : '',
  );
  if (!grounds.some(Boolean)) return [];
  const hurts = zonesOf(world).filter(({ kind, isOn }) => kind === 'hurt' && isOn);
  const hurting = new BoxIndex(Float32Array.from(hurts.flatMap(({ body }) => [...body.bounds])));
  const covers = new BoxIndex(Float32Array.from(coversOf(resolved).flat()));
  const bare = places.flatMap((place) => {
    const [x, y, z] = place.origin;
    const hit =
      place.way !== DEAD && world.sweep(raised(place.origin, 8), raised(place.origin, -18), null, world.mask).hit;
    const ground = hit && grounds[hit.body.model.polygonMaterial[hit.contact.polygon]];
    if (
      !ground ||
      hurting.touching([x - halfWidth, y - halfWidth, z, x + halfWidth, y + halfWidth, z + standing], 1).length > 0
    )
      return [];
    return ground === 'caulk' && covers.touching([x, y, z - COVER, x, y, z + COVER], 1).length > 0
      ? []
      : { place, ground };
  });
  const shapeless = level.entities.filter(
    (entity) =>
      entity.absent || (!entity.shape && flagKey(keysOf(entity), 'noclipmodel') && keysOf(entity).has('model')),
  );
  const props = BoxIndex.ofPoints(shapeless.map(({ origin }) => origin));
  const isNearProp = ({ origin }: Place) =>
    props
      .touching(padded([...origin, ...origin], PROP_GROUND))
      .some((i) => distance(shapeless[i].origin, origin) <= PROP_GROUND);
  return clustersOf(bare, ({ place }) => place.origin, JOINED.sideways, JOINED.height)
    .map((group) => ({ places: group.map(({ place }) => place), ground: group[0].ground }))
    .filter((group) => group.places.length >= LEAST_PLACES && !group.places.some(isNearProp));
}
