/** What a door or a lift does between its two ends, and what it passes through on the way. */
import { SOLID } from '../../games/contents.ts';
import { nameOf, type Placement } from '../../level/level.ts';
import type { ResolvedLevel } from '../../level/resolved-level.ts';
import { IDENTITY } from '../../model/angles.ts';
import { vec3At } from '../../model/collision-model.ts';
import { along, cross, DEGREE, distance, dot, minus, times } from '../../model/vector.ts';
import { type Move, type Turn, toAxis } from '../../trace/query.ts';
import { createShape } from '../../trace/shape.ts';
import { aloneInWorld, entitiesNear, traceWorld } from '../../trace/world.ts';
import { swingOf } from './movers.ts';
import { listed } from './wording.ts';

const STOPS = 8;
/** A door's box is made smaller by this much, since a door touches its frame and the floor. */
const CLEARANCE = 1;

function turned(axis: ArrayLike<number>, { vec, angle }: Turn, share: number): number[] {
  const [about, radians] = [vec3At(vec, 0), -angle * share * DEGREE];
  return [0, 3, 6].flatMap((row) => {
    const one = vec3At(axis, row);
    const flat = along(times(one, Math.cos(radians)), cross(about, one), Math.sin(radians));
    return along(flat, about, dot(about, one) * (1 - Math.cos(radians)));
  });
}

/** Empty for an entity that has no other end. Its box stands in for its shape, which the engine often cannot sweep. */
export function travelText({ game, world }: ResolvedLevel, { index, model, entity }: Placement): string {
  const to = entity?.otherEnd;
  if (!entity || !to) return '';
  const [swing, length] = [swingOf(entity, to), distance(entity.origin, to.origin)];
  if (!swing && length < 0.01) return 'It never opens: its keys give it no way to move.';
  const box = [...model.surfaceBounds].map((x, k, all) => {
    const inset = Math.min(CLEARANCE, (all[(k % 3) + 3] - all[k % 3]) / 4);
    return k < 3 ? x + inset : x - inset;
  });
  const met = new Set<Placement>();
  for (let stop = 1; stop <= STOPS; stop++) {
    const start = Float32Array.from(along(entity.origin, minus(to.origin, entity.origin), stop / STOPS));
    const axis = swing
      ? toAxis(turned(entity.axis ?? IDENTITY, swing, stop / STOPS))
      : entity.axis && toAxis([...entity.axis]);
    const move: Move = { start, end: start, shape: createShape(box), axis, mask: SOLID, rules: game.rules };
    const near = entitiesNear(world, move, start).filter((other) => other.index !== index && other.contents & SOLID);
    for (const body of [world.ground, ...near]) if (traceWorld(aloneInWorld(body), move).hit) met.add(body);
  }
  const isLoose = ({ entity: other }: Placement) =>
    other?.rule?.role === 'actor' || Boolean(other?.rule?.shape?.endsWith('hull'));
  const names = (bodies: Placement[]) =>
    listed(bodies.map((body) => (body.entity ? nameOf(body.entity) : "the level's brushes")));
  const [loose, fixed] = [[...met].filter(isLoose), [...met].filter((body) => !isLoose(body))];
  return [
    swing ? `It swings by ${Math.abs(Math.round(swing.angle))} degrees.` : `It moves by ${Math.round(length)} units.`,
    fixed.length > 0 &&
      `Its box passes through ${names(fixed)}. The game does not mind: only players, monsters and moveables can block it.`,
    loose.length > 0 && `It meets ${names(loose)}, which it has to push aside, and which blocks it if that fails.`,
    met.size === 0 && 'Nothing is in its way.',
  ]
    .filter(Boolean)
    .join(' ');
}
