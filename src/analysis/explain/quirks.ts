/** Points out the engine's quirks where they shape an answer. */

import { isBeyondCut, type Level, nameOf } from '../../level/level.ts';
import type { ResolvedLevel } from '../../level/resolved-level.ts';
import { boxCorners, padded } from '../../model/bounds.ts';
import { distance, norm } from '../../model/vector.ts';
import { brushesAround } from '../../trace/contents.ts';
import { CLIP_GAP, LONGEST_SHAPE_MOVE, type Move } from '../../trace/query.ts';
import { WOUND_WRONG } from '../../trace/trace-log.ts';
import { isTooLong } from '../../trace/translation.ts';
import { traceWorld } from '../../trace/world.ts';
import { hitText } from './explain.ts';
import { traceCaveat } from './guesses.ts';
import { absentNear } from './hits.ts';
import { isPositionTest, type ProbeResult } from './probe.ts';
import { brushText, listed } from './wording.ts';

export function quirksOf(resolved: ResolvedLevel, result: ProbeResult): string[] {
  const absent = resolved.world.ground.index === 0 ? absentNear(resolved.level, result.move, result.endpos) : [];
  const names = listed(
    absent.map((entity) => `${nameOf(entity)} (${entity.absent})`),
    3,
  );
  const incomplete = `This answer may be incomplete: it passes near ${names}, which the game collides with and which ${absent.length > 1 ? 'are' : 'is'} not among the files.`;
  return [
    ...[traceCaveat(resolved)].filter(Boolean),
    ...(touchesCut(resolved.level, result) ? [TOUCHES_CUT] : []),
    ...(absent.length > 0 ? [incomplete] : []),
    ...engineQuirks(resolved, result),
  ];
}

export const TOUCHES_CUT =
  'This answer may be incomplete: it reaches beyond the part of the level that the report keeps.';

function touchesCut(level: Level, { move: { start, shape, axis }, endpos, turn }: ProbeResult): boolean {
  const size = shape ? Math.max(...boxCorners(shape.bounds).map(norm)) : 0;
  const around = (radius: number) => padded([0, 0, 0, 0, 0, 0], radius);
  if (turn) return isBeyondCut(level, turn.origin, around(distance(start, turn.origin) + size));
  return [start, endpos].some((point) => isBeyondCut(level, point, axis ? around(size) : shape?.bounds));
}

function engineQuirks(resolved: ResolvedLevel, result: ProbeResult): string[] {
  const { move, hit, fraction } = result;
  if (isTooLong(move)) {
    const units = Math.round(distance(move.start, move.end));
    return [
      `It only looks stuck: this move is ${units} units long, and past ${LONGEST_SHAPE_MOVE} the engine returns fraction 0 without looking. Split it into shorter moves.`,
    ];
  }
  if (isPositionTest(result)) return move.shape ? [] : pointContentsQuirks(resolved, result);

  const quirks: string[] = [];
  const inside = startsInside(resolved, move);
  if (inside) {
    quirks.push(
      `The start is in solid: it overlaps ${inside}. The engine has no flag for this, and passes out through faces that it starts behind.`,
    );
  } else if (hit && fraction === 0) {
    quirks.push(
      `The start is within the ${CLIP_GAP} gap that the engine keeps from a face, so no step toward it is made.`,
    );
  }
  const reversed = result.steps.flatMap((step) =>
    step.kind === 'polygon' && step.outcome === WOUND_WRONG ? step.index : [],
  );
  if (reversed.length > 0) {
    quirks.push(
      `It passes through polygon ${listed(reversed)}, wound the wrong way: the outline test can never succeed.`,
    );
  }
  if (result.turn && !move.shape)
    quirks.push('A turning point looks only near the chord of its arc, and can miss what lies farther out.');
  if (hit?.contact.type === 'modelVertex' && !result.turn) {
    quirks.push(
      "The engine's point and dist describe the shape at its start. The mark shows the vertex that really touches.",
    );
  }
  return quirks;
}

const trueBrushes = ({ world }: ResolvedLevel, { start, mask }: Move) =>
  [world.ground, ...world.entities.filter(({ contents }) => contents & mask)].flatMap((body) =>
    [0, 1, 2].every((k) => start[k] >= body.bounds[k] && start[k] <= body.bounds[k + 3])
      ? brushesAround(body, start).map((found) => ({ body, ...found }))
      : [],
  );

function startsInside(resolved: ResolvedLevel, move: Move): string | undefined {
  if (move.shape) {
    const { hit } = traceWorld(resolved.world, { ...move, end: move.start });
    return hit ? hitText(resolved, hit) : undefined;
  }
  const found = trueBrushes(resolved, move).find(({ body, brush }) => body.model.brushContents[brush] & move.mask);
  return found && brushText(resolved.level, resolved.game, found.body, found.brush);
}

function pointContentsQuirks(resolved: ResolvedLevel, { move, hit }: ProbeResult): string[] {
  const truth = trueBrushes(resolved, move).filter(({ body, brush }) => body.model.brushContents[brush] !== 0);
  const turned = 'the engine turns the point the wrong way for a rotated model';
  if (hit) {
    const isReal = truth.some(({ body, brush }) => body === hit.body && brush === hit.contact.brush);
    if (!isReal) return [`In truth the point is outside that brush: ${turned}.`];
    return hit.contact.contents & move.mask
      ? []
      : ['These contents are not in the mask: a point test ignores the mask.'];
  }
  return truth.slice(0, 1).map(({ body, brush, node }) => {
    const cause = body.axis ? turned : `inner node ${node} holds it, and this game's point test looks only in the leaf`;
    return `The engine says empty, but in truth the point is inside ${brushText(resolved.level, resolved.game, body, brush)}: ${cause}.`;
  });
}
