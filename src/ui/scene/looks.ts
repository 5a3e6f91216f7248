/** How each placed model is drawn. */
import type { Level, Placement } from '../../level/level.ts';
import { isStandIn } from '../../level/stage.ts';
import { COLOURS, contentsColour } from '../../render/palette.ts';
import { CLEAR, HIDDEN, type PlacementLook, SHOWN } from '../../render/solid-layer.ts';
import type { App } from '../state/app.ts';

const PROP_TINT = 0.6;

export const isProp = (level: Level, { modelIndex, entity }: Placement): boolean =>
  entity !== null && level.modelOrigins[modelIndex].source !== 'map';

export const blocks = ({ contents, index, model }: Placement, mask: number): boolean =>
  index === 0 || ((contents & mask) !== 0 && model.polygonContents.some((bits) => bits & mask));

export function placementLooks(app: App): PlacementLook[] {
  const { placed: level, view, game } = app;
  if (!level) return [];
  const [hidden, off] = [new Set(view.hiddenModels), new Set(view.offModels)];
  function presenceOf(placement: Placement) {
    const { index, isPlaced } = placement;
    if (view.soloModel !== null) return index === view.soloModel ? SHOWN : HIDDEN;
    if (!level || !isPlaced || hidden.has(index) || isStandIn(level, placement)) return HIDDEN;
    if (isProp(level, placement) && !app.shows('props')) return HIDDEN;
    if (blocks(placement, game.masks.player)) return SHOWN;
    return off.has(index) || app.shows('nonblocking') ? CLEAR : HIDDEN;
  }
  return level.placements.map((placement): PlacementLook => {
    const { source } = level.modelOrigins[placement.modelIndex];
    const isFromKeys = ['box', 'cylinder', 'cone'].includes(source);
    const own = contentsColour(placement.contents);
    const tint: PlacementLook['tint'] =
      isFromKeys && !blocks(placement, game.masks.player)
        ? [...own, 1]
        : [...COLOURS.prop, isProp(level, placement) ? PROP_TINT : 0];
    return { placement, presence: presenceOf(placement), tint };
  });
}
