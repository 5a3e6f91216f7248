/** The entities that act on a player who touches them. */
import { classOf } from '../build/map-models.ts';
import { flagKey, vectorKey } from '../formats/keys.ts';
import { keysOf, type Level, type LevelEntity, nameOf, type Placement, targetsOf } from '../level/level.ts';
import { overlaps } from '../model/bounds.ts';
import type { Vec3 } from '../model/collision-model.ts';
import { minus, norm } from '../model/vector.ts';
import type { PlayerState } from '../player/player-state.ts';

export interface Zone {
  kind: 'hurt' | 'teleporter' | 'thrower';
  name: string;
  /** Zones go by their bounds. */
  bounds: Float32Array;
  /** Where a teleporter leads, or the top of a jump pad's arc. */
  target?: Vec3;
  /** A force field's push. */
  velocity?: Vec3;
}

function zoneOf({ entity, bounds, name }: Placement, byName: Map<string, LevelEntity>): Zone | undefined {
  if (!entity?.rule) return undefined;
  const [keys, { role }] = [keysOf(entity), entity.rule];
  const targets = targetsOf(entity).flatMap((target) => byName.get(target.toLowerCase()) ?? []);
  if (role === 'hurt') return keys.has('on') && !flagKey(keys, 'on') ? undefined : { kind: 'hurt', name, bounds };
  const exit = targets.find((target) =>
    /^(info_player_teleport|func_teleporter|atdm:teleport)$/i.test(classOf(target)),
  );
  if (role === 'trigger' && exit) return { kind: 'teleporter', name, bounds, target: exit.origin };
  const velocity = vectorKey(keys, 'uniform');
  if (role !== 'thrower') return undefined;
  if (targets.length > 0) return { kind: 'thrower', name, bounds, target: targets[0].origin };
  return norm(velocity) > 0 && flagKey(keys, 'applyvelocity') ? { kind: 'thrower', name, bounds, velocity } : undefined;
}

export class Zones {
  readonly all: Zone[];
  private readonly half: number;
  private readonly height: number;
  private readonly box = new Float32Array(6);

  constructor(all: Zone[], { halfWidth, standing }: { halfWidth: number; standing: number }) {
    this.all = all;
    this.half = halfWidth;
    this.height = standing;
  }

  /** One that carries comes before one that hurts. */
  actingOn({ origin }: Pick<PlayerState, 'origin'>): Zone | undefined {
    const { all, box, half } = this;
    if (all.length === 0) return undefined;
    for (let k = 0; k < 3; k++) {
      box[k] = origin[k] - (k < 2 ? half : 0);
      box[k + 3] = origin[k] + (k < 2 ? half : this.height);
    }
    for (const zone of all) if (overlaps(zone.bounds, 0, box)) return zone;
    return undefined;
  }
}

export function zonesOf(level: Level): Zone[] {
  const byName = new Map(
    level.entities.filter(({ isLeftOut }) => !isLeftOut).map((entity) => [nameOf(entity).toLowerCase(), entity]),
  );
  return level.placements
    .flatMap((placement) => zoneOf(placement, byName) ?? [])
    .sort((a, b) => Number(a.kind === 'hurt') - Number(b.kind === 'hurt'));
}

/** The velocity with which a thrower sends a player off. */
export function throwFrom(origin: Vec3, { target, velocity }: Zone, gravity: number): Vec3 {
  if (!target) return velocity ?? [0, 0, 0];
  const [x, y, z] = minus(target, origin);
  const seconds = Math.sqrt((2 * Math.max(z, 1)) / gravity);
  return [x / seconds, y / seconds, gravity * seconds].map(Math.fround) as Vec3;
}
