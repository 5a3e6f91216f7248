/** The phases of a mantle. Nothing collides while it lasts. */
import type { Vec3 } from '../../model/collision-model.ts';
import { add, div, f32, mul, sub } from '../../model/float32.ts';
import { sinCos } from '../../model/trigonometry.ts';
import { along32, dot32, minus32, plus32, turn32 } from '../../model/vector32.ts';
import { raised, TICK_MS } from '../player-state.ts';
import type { Surroundings } from '../surroundings.ts';
import { letGo } from './ladders.ts';
import { findLedge, type Ledge } from './ledges.ts';
import { PI } from './moves.ts';
import { type DarkModPlayer, EYE, type Mantle, type Phase } from './state.ts';

const PHASES: Record<Phase, { ms: number; next?: Phase }> = {
  hang: { ms: 200, next: 'pull' },
  pull: { ms: 500, next: 'shift' },
  shift: { ms: 100, next: 'push' },
  push: { ms: 800 },
  fastPull: { ms: 400, next: 'fastPush' },
  fastPush: { ms: 550 },
  cancel: { ms: 0 },
};

const FASTEST_CALM_FALL = 360;
/** A ledge is low if it is this near above the floor, or this near above the feet. */
const LOW = { overFloor: 36, overFeet: f32(23.76) };
const PULLS_TO_BELOW_THE_EYE = f32(16.444445);

function intoFrame({ origin, axis }: Mantle['body'], point: Vec3): Vec3 {
  const offset = minus32(point, origin);
  return axis ? ([0, 3, 6].map((row) => dot32(axis.subarray(row), offset)) as Vec3) : offset;
}

const outOfFrame = ({ origin, axis }: Mantle['body'], point: Vec3): Vec3 =>
  plus32(axis ? turn32(axis, point) : point, origin);

function firstPhase(player: DarkModPlayer, world: Surroundings, { top: [, , height], isUpright }: Ledge): Phase {
  const { placed, footing } = player;
  const down = footing.isTouching ? null : world.move('the floor', placed, raised(placed, -EYE.standing), player.isLow);
  const floor = !down ? placed[2] : down.hit ? down.end[2] : -Infinity;
  const [isCalm, isHigh] = [player.velocity[2] >= -FASTEST_CALM_FALL, player.eyePoint[2] < height];
  if (isUpright && isCalm && (height < add(floor, LOW.overFloor) || height < add(placed[2], LOW.overFeet)))
    return 'fastPush';
  if (player.isCrouched && isCalm && isHigh && height < add(floor, EYE.standing)) return 'fastPull';
  return !isHigh ? 'push' : player.isGrounded ? 'pull' : 'hang';
}

export function tryMantle(player: DarkModPlayer, world: Surroundings): void {
  if (player.mantle || !player.mayMantle || player.waterLevel === 3) return;
  const ledge = findLedge(player, world);
  if ('because' in ledge) {
    player.refusal = ledge;
    return;
  }
  const [phase, { body }, eyePoint] = [firstPhase(player, world, ledge), ledge.hit, player.eyePoint];
  if (player.isOnLadder) letGo(player, world);
  const [from, eye, to] = [player.placed, eyePoint, ledge.top].map((point) => intoFrame(body, point));
  const pulled =
    phase === 'push' || phase === 'fastPush' ? from : phase === 'fastPull' ? eye : raised(eye, -PULLS_TO_BELOW_THE_EYE);
  player.mantle = {
    phase,
    left: PHASES[phase].ms,
    body,
    from,
    pulled,
    to,
    before: player.placed,
    eyeFrom: player.placed[2],
  };
  player.mayMantle = false;
  player.velocity = [0, 0, 0];
  player.isCrouched ||= phase === 'push';
}

/** Where the feet are once a share of the phase has gone. The sway is along the view's right, and is not turned. */
function pointOf({ phase, from, pulled, to }: Mantle, share: number, right: Vec3): Vec3 {
  const sin = (angle: number) => sinCos(angle)[0];
  const swayed = (point: Vec3, by: number) => along32(point, right, mul(sin(mul(PI, share)), by));
  if (phase === 'hang') return swayed(from, 0.5);
  if (phase === 'shift') return swayed(pulled, f32(0.2));
  if (phase === 'pull' || phase === 'fastPull')
    return along32(from, minus32(pulled, from), 0.5 * add(1, sin(mul(sub(2 * share, 1), PI) / 2)));
  return share === 1
    ? to
    : swayed(along32(pulled, minus32(to, pulled), sin(mul(share, PI / 2))), phase === 'push' ? 10 : 5);
}

export function moveInMantle(player: DarkModPlayer, world: Surroundings, mantle: Mantle): void {
  const { phase, left, body } = mantle;
  if (phase === 'cancel') return;
  const [before, end] = [player.placed, outOfFrame(body, mantle.to)];
  const share = left <= 0 ? 1 : div(PHASES[phase].ms - left, PHASES[phase].ms);
  player.placeAt(outOfFrame(body, pointOf(mantle, share, player.wish.view.right)));
  const isBlocked = (isLow: boolean) => world.move('room on the ledge', end, end, isLow).hit !== null;
  player.isCrouched ||= isBlocked(false);
  player.isLow = player.isCrouched;
  // On an entity, the rounding of the way into its frame and back can put the end in solid.
  if (player.isCrouched && isBlocked(true)) {
    player.mantle = { ...mantle, phase: 'cancel', left: 0, before };
    player.velocity = [0, 0, 0];
  }
}

export function advanceMantle(player: DarkModPlayer, world: Surroundings, mantle: Mantle): void {
  const { phase } = mantle;
  const [left, { next }] = [mantle.left - TICK_MS, PHASES[phase]];
  if (left > 0) player.mantle = { ...mantle, left };
  else if (next) {
    player.mantle = { ...mantle, phase: next, left: left + PHASES[next].ms };
    player.isCrouched ||= next === 'push' || phase === 'fastPull';
  } else if (phase === 'cancel') {
    player.placeAt(mantle.before);
    player.mantle = null;
    player.staysCrouched = player.wantsCrouch = true;
  } else {
    moveInMantle(player, world, { ...mantle, left: 0 });
    player.velocity = [0, 0, 0];
    player.mantle = null;
    player.hasJustMantled = true;
  }
}

/** The height that the eye moves toward. In a mantle that has crouched the player, it sinks as the feet are pulled up. */
export function eyeTarget(player: DarkModPlayer): number {
  const { mantle, origin } = player;
  if (!player.isCrouched) return EYE.standing;
  if (!mantle || player.wantsCrouch) return EYE.crouched;
  if (mantle.phase === 'hang') return EYE.standing;
  if (mantle.phase !== 'pull' || mantle.eyeFrom === null) return EYE.crouched;
  const target = sub(player.eye, mul(Math.max(sub(origin[2], mantle.eyeFrom), 0), 5));
  player.mantle = { ...mantle, eyeFrom: target <= EYE.crouched ? null : origin[2] };
  return Math.max(target, EYE.crouched);
}
