/** A recorded walk: its path, and the player at the current tick. */
import { stopOf } from '../../analysis/explain/stops.ts';
import type { Vec3 } from '../../model/collision-model.ts';
import { along, anglesToAxis, minus, plus } from '../../model/vector.ts';
import { harmOf } from '../../player/player-state.ts';
import { drawElement } from '../../render/highlight-layer.ts';
import { COLOURS } from '../../render/palette.ts';
import { drawShape } from '../../render/probe-layer.ts';
import type { Pen } from '../../render/sketch.ts';
import type { App } from '../state/app.ts';

const LIFT: Vec3 = [0, 0, 1];

export function drawPath(pen: Pen, app: App): void {
  const { frames } = app.recording();
  for (const [i, { player, world, via }] of app.isWalking() ? [] : frames.entries()) {
    const [from, to] = [frames[i - 1]?.player.origin ?? player.origin, player.origin].map((point) => plus(point, LIFT));
    pen.line(from, to, via ? COLOURS.beyond : COLOURS.probe);
    const harm = harmOf(player, world.rules);
    if (harm > 0) pen.dot(to, harm === 3 ? COLOURS.error : COLOURS.hit);
  }
}

/** Where the feet are drawn: between two ticks while a recording plays. */
export function feetOf(app: App): Vec3 | undefined {
  const {
    frame,
    session: { playhead },
    view: { tick },
  } = app;
  const next = app.recording().frames[tick + 1];
  if (!frame || playhead === null || !next?.before) return frame?.player.origin;
  return along(frame.player.origin, minus(next.player.origin, frame.player.origin), playhead - tick);
}

export function drawPlayer(pen: Pen, app: App): void {
  const [frame, feet] = [app.frame, feetOf(app)];
  if (!frame || !feet) return;
  const { player, world, input } = frame;
  const element = stopOf(player, world)?.element;
  if (element) drawElement(pen, world.resolved.level, element, COLOURS.hit, 0.22);
  const shape = world.shapeWithin(0, player.isCrouched);
  if (!shape || app.isThroughEyes) return;
  const eye = plus(feet, [0, 0, player.isCrouched ? world.rules.crouchedEye : world.rules.eye]);
  drawShape(pen, shape, null, feet, COLOURS.probe, 0.14);
  pen.line(eye, along(eye, anglesToAxis(input.pitch, input.yaw, 0), 40), COLOURS.probe);
}
