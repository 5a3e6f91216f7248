/** What stands in the way of seeing a point, among the faces that are drawn opaque. */
import { SOLID } from '../../games/contents.ts';
import { overlaps } from '../../model/bounds.ts';
import type { Vec3 } from '../../model/collision-model.ts';
import { along, distance, dot, minus, unit } from '../../model/vector.ts';
import { traceWorld } from '../../trace/world.ts';
import type { App } from '../state/app.ts';
import { sectionOf } from './looks.ts';

/** A line of sight passes at most this many faces that are not drawn. */
const MOST_PASSED = 24;

/** Where a line from the eye first meets a drawn face, if that is more than `slack` before its end. */
export function obstacleBetween(app: App, eye: Vec3, point: Vec3, slack: number): Vec3 | undefined {
  const [resolved, section, direction] = [app.resolved(), sectionOf(app.view), unit(minus(point, eye))];
  const hidden = app.shows('shell') ? null : app.session.hidden;
  if (!resolved || !(app.shows('polygons') || app.shows('brushes'))) return undefined;
  const move = { end: Float32Array.from(point), shape: null, axis: null, mask: SOLID, rules: app.game.rules };
  for (let passed = 0, from = eye; passed < MOST_PASSED; passed++) {
    const { hit, endpos } = traceWorld(resolved.world, { ...move, start: Float32Array.from(from) });
    if (!hit || distance(endpos, point) <= slack) break;
    const isHidden =
      app.view.hiddenModels.includes(hit.body.index) || (hit.body.index === 0 && hidden?.[hit.contact.polygon]);
    if (!isHidden && overlaps(section, 0, [...endpos, ...endpos])) return endpos;
    // The trace stops a quarter of a unit before the face, which at a slant is further along the line.
    from = along(endpos, direction, Math.min(8, 0.5 / Math.max(0.01, -dot(direction, hit.contact.plane))));
    if (dot(minus(point, from), direction) <= 0) break;
  }
  return undefined;
}
