/** What can be done with a selected entity. */

import { dropMoveable, moveableMask, swingOf, whyNotSweepable } from '../../analysis/explain/movers.ts';
import { baseName, stemOf } from '../../formats/names.ts';
import type { Element, Placement } from '../../level/level.ts';
import { primitiveOf } from '../../level/map-source/primitives.ts';
import { boundsOf } from '../../model/bounds.ts';
import type { Vec3 } from '../../model/collision-model.ts';
import { shortestPoint } from '../../model/float32.ts';
import { toLocal } from '../../model/vector.ts';
import { outlinesOf } from '../../render/highlight-layer.ts';
import { frameProbe } from '../scene/framing.ts';
import type { App } from '../state/app.ts';
import { tidy } from '../state/link.ts';
import type { ViewState } from '../state/view-state.ts';

function probeAs(app: App, placement: Placement, query: () => Partial<ViewState>): void {
  const resolved = app.resolved();
  const fault = resolved && whyNotSweepable(resolved, placement);
  if (fault) app.flash(`The engine could not sweep ${placement.name}: ${fault}.`);
  if (!resolved || fault) return;
  app.set({ shape: 'entity', mover: placement.index, soloModel: null, selection: null, step: null, ...query() });
  frameProbe(app);
}

/** As the game drops it when the map loads. */
export function drop(app: App, placement: Placement): void {
  const resolved = app.resolved();
  if (!resolved) return;
  probeAs(app, placement, () => {
    const { start, end } = dropMoveable(resolved, placement);
    return {
      query: 'move',
      start: shortestPoint(start),
      end: shortestPoint(end),
      mask: moveableMask(resolved, placement),
    };
  });
}

/** Sweeps a door or lift from where it is shown to its other end. */
export function sweepTravel(app: App, placement: Placement): void {
  const { entity, origin, index } = placement;
  const to = entity && app.view.movedModels.includes(index) ? entity : entity?.otherEnd;
  if (!to) return;
  probeAs(app, placement, () => {
    const swing = swingOf(placement, to);
    const from = { start: shortestPoint(origin), mask: 'moveable' as const };
    if (!swing) return { ...from, query: 'move', end: shortestPoint(to.origin) };
    return { ...from, query: 'turn', pivot: null, turnAxis: shortestPoint(swing.vec), degrees: swing.angle };
  });
}

/** Begins an export of one model, or of the brush or patch that is selected. */
export function beginExport(app: App, repair?: 'any'): void {
  const {
    placed: level,
    view: { selection },
  } = app;
  const placement = level?.placements[selection?.model ?? 0];
  if (!level || !placement) return;
  const source = selection && placement.index === 0 ? primitiveOf(level, selection) : undefined;
  if (source && selection) {
    const [x, y, z] = boundsOf(outlinesOf(placement, selection).flat());
    const origin = tidy([x, y, z]);
    const name = `models/${baseName(stemOf(level.path))}_${source.primitive}.ase`;
    app.update({
      exporting: { from: { primitives: [source] }, name, origin, pose: { origin, axis: null } },
      tool: 'select',
    });
    return;
  }
  const model = level.modelOrigins[placement.modelIndex].hullOf ?? placement.modelIndex;
  app.update({
    exporting: {
      from: { model },
      repair,
      name: level.models[model].name,
      pose: { origin: placement.origin, axis: placement.axis },
    },
  });
}

/** While brushes are being chosen for a hull, a click adds one or takes it away. Returns whether they are. */
export function chooseForExport(app: App, element: Element, point: Vec3): boolean {
  const {
    placed: level,
    session: { exporting },
  } = app;
  if (!level || !exporting || !('primitives' in exporting.from)) return false;
  const source = primitiveOf(level, element, toLocal(level.placements[element.model], point));
  const { primitives } = exporting.from;
  const others = primitives.filter(
    ({ entity, primitive }) => entity !== source?.entity || primitive !== source.primitive,
  );
  if (source && others.length > 0)
    app.update({
      exporting: {
        ...exporting,
        from: { primitives: others.length < primitives.length ? others : [...others, source] },
      },
    });
  return true;
}
