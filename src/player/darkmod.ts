/** The Dark Mod's speeds, jumps and mantling. They follow a description of its source, and are not exact. */
import { flagKey } from '../formats/keys.ts';
import type { Input } from '../formats/walk-line.ts';
import { SOLID } from '../games/contents.ts';
import type { PlayerRules } from '../games/game.ts';
import { keysOf } from '../level/level.ts';
import { type Vec3, vec3At, vertexAt } from '../model/collision-model.ts';
import { f32 } from '../model/float32.ts';
import { clamp, toWorld } from '../model/vector.ts';
import { along32, minus32, norm32, unit32 } from '../model/vector32.ts';
import { createShape } from '../trace/shape.ts';
import { heightOf, type PlayerState, raised, TICK_SECONDS } from './player-state.ts';
import { flat, type View, type Wish } from './steering.ts';
import type { Hit, Surroundings } from './surroundings.ts';

const SHARE = { creep: 0.44, crouched: 0.54, backward: 0.7, water: 1.4 };
const STANDING_STILL = 2.12;
const JUMP = { walking: 1.1, otherwise: 1.25, push: 50, restMs: 4000 };
const ARM = 37;
const REACH = { standing: 88.8, crouched: 52.8 };
const LEDGE_Z = Math.SQRT1_2;
/** Ours: the game's climb has phases of set lengths, which end at the same place. */
const CLIMB_SPEED = 140;
export const MANTLE_AFTER_MS = 100;

export function darkModSpeed(
  { isCrouched, waterLevel }: PlayerState,
  { walkSpeed, runSpeed }: PlayerRules,
  input: Input,
): number {
  const running = input.forward < 0 ? runSpeed * SHARE.backward : runSpeed;
  const upright = input.creep ? walkSpeed * SHARE.creep : input.run ? running : walkSpeed;
  return f32(
    Math.min(isCrouched ? upright * SHARE.crouched : upright, waterLevel >= 2 ? walkSpeed * SHARE.water : Infinity),
  );
}

/** Gives a moving jump its push along the way, and returns its height. Slower than a walk, it is as high as at a run. */
export function darkModJump(player: PlayerState, rules: PlayerRules, { input }: Wish): number {
  // A steady walk or run may be a rounding short of its speed.
  const speed = norm32(player.velocity) + 0.01;
  let share = 1;
  if (speed >= STANDING_STILL) {
    share = speed >= rules.walkSpeed && speed < rules.runSpeed ? JUMP.walking : JUMP.otherwise;
    const rested = clamp((player.sinceJump / JUMP.restMs) ** 2, 0.2, 1);
    player.velocity = along32(
      player.velocity,
      unit32(flat(player.velocity)),
      f32(JUMP.push * rested * (input.forward < 0 ? 0.5 : 1)),
    );
  }
  player.sinceJump = 0;
  return rules.jumpHeight * share * (player.isCrouched ? 0.5 : 1);
}

function isMantleable({ body: { entity } }: Hit): boolean {
  return !entity || !keysOf(entity).has('is_mantleable') || flagKey(keysOf(entity), 'is_mantleable');
}

/** Only solid is a target, so player clip is none. */
function findGrip(player: PlayerState, world: Surroundings, eye: Vec3, { ahead }: View): Vec3 | null {
  const { origin } = player;
  const needle = () => createShape([-0.01, -0.01, 0, 0.01, 0.01, heightOf(player, world)]);
  const hit =
    world.sweep(eye, along32(eye, ahead, ARM), null, SOLID).hit ??
    world.sweep(origin, along32(origin, flat(ahead), ARM), needle(), SOLID).hit;
  if (!hit || !isMantleable(hit)) return null;
  const { body, contact } = hit;
  return contact.type === 'modelVertex'
    ? (toWorld(body, vertexAt(body.model, contact.modelFeature)).map(f32) as Vec3)
    : vec3At(contact.point, 0);
}

/** Starts a climb onto the ledge ahead, if there is one. The sideways part of the way is not tested. */
export function tryMantle(player: PlayerState, world: Surroundings, view: View): void {
  const { origin, isCrouched } = player;
  const { rules } = world;
  const reach = isCrouched ? REACH.crouched : REACH.standing;
  const eye = raised(origin, isCrouched ? rules.crouchedEye : rules.eye);
  let ledge = player.waterLevel < 3 ? findGrip(player, world, eye, view) : null;
  if (!ledge || Math.abs(ledge[2] - origin[2]) >= reach) return;
  const obstacleAt = (at: Vec3, crouched: boolean) => world.move('room on the ledge', at, at, crouched).hit;
  let last: Hit | null = null;
  for (let hit = obstacleAt(ledge, true); hit; hit = obstacleAt(ledge, true)) {
    if (ledge[2] - origin[2] >= reach) return;
    [last, ledge] = [hit, raised(ledge, 1)];
  }
  const down = world.move('the ledge', ledge, raised(ledge, -1), true);
  if ((last && !isMantleable(last)) || (down.hit && down.normal[2] < LEDGE_Z)) return;
  const to = down.end;
  const canRise = (crouched: boolean) => !world.move('the way up', origin, [origin[0], origin[1], to[2]], crouched).hit;
  const staysUpright = !isCrouched && canRise(false) && !obstacleAt(to, false);
  if (!(staysUpright || canRise(true)) || norm32(flat(minus32(to, eye))) > ARM || Math.abs(to[2] - eye[2]) > reach)
    return;
  player.isCrouched = !staysUpright;
  player.mantling = { to };
  player.velocity = [0, 0, 0];
}

/** Straight up, and then over. */
export function goOnMantling(player: PlayerState, to: Vec3): void {
  const { origin } = player;
  const next: Vec3 = origin[2] === to[2] ? to : [origin[0], origin[1], to[2]];
  const [way, stride] = [minus32(next, origin), CLIMB_SPEED * TICK_SECONDS];
  player.origin = norm32(way) > stride ? along32(origin, unit32(way), f32(stride)) : next;
  if (player.origin === to) player.mantling = null;
}

/** Ours: below a walk, Doom 3's acceleration would lose to friction, and the player would never reach the speed given. */
export const darkModAcceleration = ({ groundAcceleration, walkSpeed }: PlayerRules, { speed }: Wish): number =>
  groundAcceleration * Math.max(1, walkSpeed / (speed || 1));
