/** How each placed model is drawn. */

import { SOLID, WATER } from '../../games/contents.ts';
import { isHull, type Level, type Placement } from '../../level/level.ts';
import { isStandIn } from '../../level/resolved-level.ts';
import { type Bounds, emptyBounds } from '../../model/bounds.ts';
import { COLOURS, contentsColour, groupOf, materialColour } from '../../render/palette.ts';
import { CLEAR, HIDDEN, type PlacementLook, type Presence, SHOWN, type SolidLook } from '../../render/solid-layer.ts';
import type { App } from '../state/app.ts';
import type { ViewState } from '../state/view-state.ts';

const PROP_TINT = 0.6;

export const isProp = (level: Level, { modelIndex, entity }: Placement): boolean =>
  entity !== null && level.modelOrigins[modelIndex].source !== 'map';

export const blocks = ({ contents, index, model }: Placement, mask: number): boolean =>
  index === 0 || ((contents & mask) !== 0 && model.polygonContents.some((bits) => bits & mask));

/** The contents that are worth drawing. A hull, or a model that is shown alone, is drawn whatever it holds. */
export const drawnMask = ({ level, view, mask }: App): number =>
  (level && isHull(level)) || view.soloModel !== null ? -1 : mask;

/** Of the volumes, only water and those in the probe's mask are drawn, unless the user has asked for more. */
export function presenceOfContents(view: ViewState, mask: number, contents: number, isClear = false): Presence {
  const group = groupOf(contents);
  const isWanted = mask === -1 || (contents & (mask | SOLID | WATER)) !== 0 || view.shownContents.includes(group);
  if (!isWanted || view.hiddenContents.includes(group)) return HIDDEN;
  return isClear || group !== 'solid' ? CLEAR : SHOWN;
}

export function materialLooks(
  view: ViewState,
  mask: number,
  materials: { name: string; contents: number }[],
): SolidLook['classes'] {
  const hidden = new Set(view.hiddenMaterials);
  return materials.map(({ name, contents }) => {
    const isShown = view.soloMaterial === null ? !hidden.has(name) : name === view.soloMaterial;
    const colour = view.colour === 'material' ? materialColour(name, contents) : contentsColour(contents);
    return {
      colour,
      presence: isShown ? presenceOfContents(view, view.soloMaterial === null ? mask : -1, contents) : HIDDEN,
    };
  });
}

/** The height cut and the section box together. */
export function sectionOf({ cut, section }: Pick<ViewState, 'cut' | 'section'>): Bounds {
  const box = section.length > 0 ? section : emptyBounds().map((x) => -x);
  return box.with(5, Math.min(box[5], cut ?? Infinity));
}

export function placementLooks(app: App): (PlacementLook & { placement: Placement })[] {
  const { placed: level, view, game } = app;
  if (!level) return [];
  const [hidden, off] = [new Set(view.hiddenModels), new Set(view.offModels)];
  function presenceOf(placement: Placement): Presence {
    const { index, isPlaced } = placement;
    if (view.soloModel !== null) return index === view.soloModel ? SHOWN : HIDDEN;
    if (!level || !isPlaced || hidden.has(index) || isStandIn(level, placement)) return HIDDEN;
    if (isProp(level, placement) && !app.shows('props')) return HIDDEN;
    if (blocks(placement, game.masks.player)) return SHOWN;
    const isWanted = (placement.contents & app.mask) !== 0 || view.shownContents.includes(groupOf(placement.contents));
    return off.has(index) || (isWanted && app.shows('nonblocking')) ? CLEAR : HIDDEN;
  }
  return level.placements.map((placement) => {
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
