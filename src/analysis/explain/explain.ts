/** Puts a probe's answer, and each step on the way to it, into plain words. */

import { contentsText } from '../../games/contents.ts';
import type { Placement } from '../../level/level.ts';
import { isStandIn, type ResolvedLevel } from '../../level/resolved-level.ts';
import { shortest } from '../../model/float32.ts';
import { LONGEST_SHAPE_MOVE, Trace } from '../../trace/query.ts';
import { rotate } from '../../trace/rotation/rotation.ts';
import * as outcomes from '../../trace/trace-log.ts';
import { isTooLong, translate } from '../../trace/translation.ts';
import type { WorldHit } from '../../trace/world.ts';
import { entityText } from './entity.ts';
import { isPositionTest, type ProbeResult, type ProbeStep } from './probe.ts';
import { brushText, counted, isInvisible, materialOf, nodeHolds, nodeText, owner, polygonText } from './wording.ts';

/** For each outcome, its label in the list of steps, and the reason in full. */
const WORDS: Record<outcomes.Outcome, [label: string, reason: string]> = {
  [outcomes.NOT_IN_MASK]: ['contents not in the mask', 'its contents are not in the mask'],
  [outcomes.OUT_OF_BOUNDS]: ['away from the move', 'its stored bounds lie outside the box that the move sweeps'],
  [outcomes.FACING_AWAY]: ['seen from behind', 'it is seen from behind, and polygons collide only from the front'],
  [outcomes.OFF_THE_PATH]: ['beside the path', 'its stored bounds lie off to the side of the path'],
  [outcomes.NOT_TOUCHING]: ['not touched', 'it is not touched at this position'],
  [outcomes.NOT_REACHED]: ['not reached', 'the move ends short of it, or runs parallel to it'],
  [outcomes.STARTS_BEHIND]: ['starts behind it', 'the move starts behind its plane'],
  [outcomes.OUTSIDE_OUTLINE]: ['outside the outline', 'the move meets its plane outside the outline'],
  [outcomes.INTERNAL_EDGE]: ['internal edge', 'only an internal edge of it is in the way, and those never collide'],
  [outcomes.WOUND_WRONG]: ['wound the wrong way', 'it is wound the wrong way, so rays and corners pass through it'],
  [outcomes.LATER]: ['later than the best hit', 'it comes later than the best hit'],
  [outcomes.HIT]: ['hit', 'it is hit'],
};

export function hitText({ level, game }: ResolvedLevel, { body, contact }: WorldHit<Placement>): string {
  const whose = body.entity ? `; ${body.name} is a ${entityText(level, body)}` : '';
  if (contact.polygon < 0) return brushText(level, game, body, contact.brush) + whose;
  const unseen = isInvisible(game, materialOf(level, body, contact.polygon)) ? ', which is invisible in the game' : '';
  return polygonText(level, game, body, contact.polygon) + unseen + whose;
}

/** The answer in one sentence. */
export function answerSentence(resolved: ResolvedLevel, result: ProbeResult): string {
  const { move, turn, hit, fraction, contacts } = result;
  if (isTooLong(move)) return `Not traced: the engine refuses to move a shape more than ${LONGEST_SHAPE_MOVE} units.`;
  if (contacts) {
    if (contacts.length === 0) return 'No contacts.';
    return `${counted(contacts.length, 'contact')}, the first with ${hitText(resolved, contacts[0])}.`;
  }
  if (isPositionTest(result)) {
    if (!hit) return 'The engine finds nothing here: the contents are 0.';
    return `${hit.contact.polygon < 0 ? 'Inside' : 'Overlapping'} ${hitText(resolved, hit)}.`;
  }
  if (!hit) return `Nothing stops it: the ${turn ? 'turn' : 'move'} reaches its end.`;
  const when =
    fraction === 0 ? 'at the very start ' : turn ? `after ${Number((fraction * turn.angle).toFixed(2))}° ` : '';
  return `Stopped ${when}by ${hitText(resolved, hit)}.`;
}

/** Which features touch. The engine's own contact point is not always on them. */
export function touchText(result: ProbeResult, { contact }: WorldHit<Placement>): string {
  const [{ move }, isResting] = [result, isPositionTest(result)];
  const { type, trmFeature, modelFeature, hasModelFeature } = contact;
  if (!move.shape || type === 'none') return type === 'none' ? 'nothing' : "the point on the polygon's face";
  if (type === 'trmVertex')
    return `shape vertex ${trmFeature} ${contact.brush < 0 ? "on the polygon's face" : 'in the brush'}`;
  if (type === 'modelVertex') {
    return `model vertex ${modelFeature} ${isResting ? 'inside the shape' : `on shape face ${trmFeature}`}`;
  }
  if (!hasModelFeature) return `shape edge ${trmFeature} through the polygon`;
  return `model edge ${Math.abs(modelFeature)} ${isResting ? 'through shape face' : 'on shape edge'} ${trmFeature}`;
}

/** A polygon's own outcome when it is the only one in the level. */
function outcomeAlone({ move, turn }: ProbeResult, body: Placement, polygon: number) {
  const log = new outcomes.TraceLog(polygon);
  const { fraction } = turn ? rotate(body, move, turn, log) : translate(body, move, new Trace(), log);
  const step = log.steps.findLast((step) => step.kind === 'polygon');
  return step?.kind === 'polygon' ? { outcome: step.outcome, fraction } : undefined;
}

export function stepText(
  { level, game }: ResolvedLevel,
  result: ProbeResult,
  step: ProbeStep,
): [what: string, outcome: string] {
  const { body, node } = step;
  if (step.kind === 'node') {
    return [`node ${node}${owner(body)}, ${nodeText(body.model, node)}`, `holds ${nodeHolds(body.model, node)}`];
  }
  const what = (step.kind === 'brush' ? brushText : polygonText)(level, game, body, step.index);
  if (step.outcome === outcomes.HIT) return [what, result.contacts ? 'contact' : `hit at ${shortest(step.fraction)}`];
  // The swept box shrinks with every hit, so a polygon right in the way can be dropped by its bounds.
  const wasCutOff =
    step.outcome === outcomes.OUT_OF_BOUNDS &&
    step.fraction < 1 &&
    outcomeAlone(result, body, step.index)?.outcome === outcomes.HIT;
  return [what, WORDS[wasCutOff ? outcomes.LATER : step.outcome][0]];
}

/** Why a whole model takes no part in a query, if it takes none. */
function whyLeftOut({ level, game, world }: ResolvedLevel, body: Placement, mask: number): string | undefined {
  const { entity, name, contents } = body;
  if (body === world.ground) return undefined;
  if (!body.isPlaced) return `${name} is not placed`;
  if (world.entities.length === 0 && (!entity || (contents !== 0 && !isStandIn(level, body))))
    return `only ${world.ground.name} is probed`;
  if (isStandIn(level, body)) return `it only marks where ${entity?.absent} would be`;
  if (contents & mask) return undefined;
  if (contents !== 0) return `the contents of ${name} itself (${contentsText(game, contents)}) are not in the mask`;
  if (!body.isShape) return entity?.shape ? `${name} collides by another shape` : entity?.because;
  return entity?.contents === 0 ? entity.because || `${name} has no contents` : `${name} is switched off`;
}

/** Why one polygon did, or did not, stop the move. */
export function whyNot(resolved: ResolvedLevel, result: ProbeResult, body: Placement, polygon: number): string {
  const { move, hit } = result;
  const no = (reason: string) => `It did not stop the probe: ${reason}.`;
  const isIt = (other: WorldHit<Placement> | null) => other?.body === body && other.contact.polygon === polygon;
  if (result.contacts?.some(isIt)) return 'It is one of the contacts.';
  if (isIt(hit)) return 'This is the polygon that stops the probe.';
  const leftOut = whyLeftOut(resolved, body, move.mask);
  const [has, mask] = [body.model.polygonContents[polygon], move.mask].map((bits) => contentsText(resolved.game, bits));
  const notInMask = no(`its contents (${has}) are not in the mask (${mask})`);
  if (leftOut) return body.model.polygonContents[polygon] & move.mask ? no(leftOut) : notInMask;
  if (isTooLong(move)) return no('the move is too long to be traced at all');
  const alone = outcomeAlone(result, body, polygon);
  if (!alone) return no('a point at rest is tested against brushes only');
  if (alone.outcome === outcomes.NOT_IN_MASK) return notInMask;
  if (alone.outcome !== outcomes.HIT) return no(WORDS[alone.outcome][1]);
  if (hit && alone.fraction >= result.fraction) {
    return alone.fraction === result.fraction
      ? no(`it ties with ${hitText(resolved, hit)}, which the engine meets first`)
      : no(`alone it would at ${shortest(alone.fraction)}, later than the best hit at ${shortest(result.fraction)}`);
  }
  const wasMet = result.steps.some((step) => step.kind === 'polygon' && step.body === body && step.index === polygon);
  return no(`alone it would, but ${wasMet ? 'the engine drops it after another hit' : 'the tree walk never meets it'}`);
}
