/** How each placed model is drawn. */

import type { Level, Placement } from '../../level/level.ts';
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

export const presenceOfContents = ({ hiddenContents }: ViewState, contents: number, isClear = false): Presence =>
  hiddenContents.includes(groupOf(contents)) ? HIDDEN : isClear || groupOf(contents) !== 'solid' ? CLEAR : SHOWN;

export function materialLooks(view: ViewState, materials: { name: string; contents: number }[]): SolidLook['classes'] {
  const hidden = new Set(view.hiddenMaterials);
  return materials.map(({ name, contents }) => {
    const isShown = view.soloMaterial === null ? !hidden.has(name) : name === view.soloMaterial;
    const colour = view.colour === 'material' ? materialColour(name, contents) : contentsColour(contents);
    return { colour, presence: isShown ? presenceOfContents(view, contents) : HIDDEN };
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
    return off.has(index) || app.shows('nonblocking') ? CLEAR : HIDDEN;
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
