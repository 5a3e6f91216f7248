/** How The Dark Mod's player finds a ledge to mantle, and why one is refused. */
import { flagKey } from '../../formats/keys.ts';
import { SOLID } from '../../games/contents.ts';
import { keysOf, type LevelEntity, nameOf } from '../../level/level.ts';
import { type Vec3, vec3At } from '../../model/collision-model.ts';
import { f32, mul, sub } from '../../model/float32.ts';
import { along32, minus32, TRUE_ROOTS } from '../../model/vector32.ts';
import { createShape, type Shape } from '../../trace/shape.ts';
import { raised } from '../player-state.ts';
import { flat } from '../steering.ts';
import type { Hit, Surroundings } from '../surroundings.ts';
import { type DarkModPlayer, length, unit, viewOf } from './state.ts';

const ARM = 37;
const REACH = { standing: f32(88.8), crouched: f32(52.8) };
const FLAT_ENOUGH = f32(707 / 1000);
const MOST_BINDINGS = 16;

export interface Ledge {
  /** Where the feet will be. It is not lowered onto the ledge. */
  top: Vec3;
  hit: Hit;
  /** There is room to climb it standing. */
  isUpright: boolean;
}

const needles = new WeakMap<Surroundings, (Shape | null)[]>();

/** The player's shape, with next to no width. */
function needleOf(world: Surroundings, isLow: boolean): Shape | null {
  const { standing, crouched, sides } = world.rules;
  const prism = sides > 0 ? { sides, rules: world.resolved.game.rules } : undefined;
  const both =
    needles.get(world) ??
    [standing, crouched].map((height) => createShape([-0.01, -0.01, 0, 0.01, 0.01, height], prism));
  needles.set(world, both);
  return both[Number(isLow)];
}

/** The entity that forbids it, which is the one that was hit or one that it is bound to. */
function forbidder({ resolved: { level } }: Surroundings, { body }: Hit): LevelEntity | undefined {
  let entity = body.entity ?? undefined;
  for (let i = 0; entity && i < MOST_BINDINGS; i++) {
    const keys = keysOf(entity);
    if (keys.has('is_mantleable') && !flagKey(keys, 'is_mantleable')) return entity;
    const master = keys.get('bind');
    entity = master ? level.entities.find((other) => nameOf(other) === master) : undefined;
  }
  return undefined;
}

/** The ledge ahead, or the reason why there is none. The sideways part of the way onto it is never tested. */
export function findLedge(player: DarkModPlayer, world: Surroundings): Ledge | NonNullable<DarkModPlayer['refusal']> {
  const { origin, placed, isCrouched, eyePoint: eye } = player;
  const ahead = unit(viewOf(player.wish.input).ahead);
  const reach = isCrouched ? REACH.crouched : REACH.standing;
  const hit =
    world.pointTrace('a ledge', eye, along32(eye, ahead, ARM), SOLID).hit ??
    world.sweep(origin, along32(origin, flat(ahead), ARM), needleOf(world, player.isLow), SOLID).hit;
  const refuse = (because: string, of = hit) => ({ because, hit: of });
  const forbidden = (of: Hit) => {
    const entity = forbidder(world, of);
    return entity && refuse(`\`is_mantleable\` is off on ${nameOf(entity)}`, of);
  };
  if (!hit) return refuse(`nothing solid is within ${ARM} ahead, and clip gives no hold`);
  const unfit = forbidden(hit);
  if (unfit) return unfit;

  const isInReach = (point: Vec3) => Math.abs(sub(point[2], origin[2])) < reach;
  const obstacleAt = (point: Vec3, isLow: boolean) => world.move('room on the ledge', point, point, isLow).hit;
  const tooHigh = `it has no top with room to crouch within ${reach.toFixed(1)} of the feet`;
  let [top, last] = [vec3At(hit.contact.point, 0), null as Hit | null];
  if (!isInReach(top)) return refuse(tooHigh);
  for (let obstacle = obstacleAt(top, true); obstacle; obstacle = obstacleAt(top, true)) {
    if (!isInReach(top)) return refuse(tooHigh);
    [last, top] = [obstacle, raised(top, 1)];
  }
  const unfitTop = last && forbidden(last);
  if (unfitTop) return unfitTop;
  const down = world.move('the ledge', top, raised(top, -1), true);
  if (down.hit && down.normal[2] < FLAT_ENOUGH) return refuse('its top is steeper than 45°', down.hit);

  const wayUp = (isLow: boolean) => world.move('the way up', placed, [placed[0], placed[1], top[2]], isLow).hit;
  const isUpright = !isCrouched && !obstacleAt(top, false) && !wayUp(false);
  const overhead = isUpright ? null : wayUp(true);
  if (overhead) return refuse('something overhead is in the way up', overhead);
  const offset = minus32(top, eye);
  const aside = TRUE_ROOTS.root(sub(mul(length(offset), length(offset)), mul(offset[2], offset[2])));
  if (Math.abs(offset[2]) > reach || aside > ARM) return refuse(`it is more than an arm's length of ${ARM} away`);
  return { top, hit, isUpright };
}
