import { baseName } from '../../formats/names.ts';
import type { Walk } from '../../formats/walk-line.ts';
import type { Skill } from '../../games/entity-class.ts';
import type { GameId, MaskName } from '../../games/game.ts';
import { type Element, type Level, lineOf, nameOf } from '../../level/level.ts';
import { boundsAt, diagonalOf, overlaps, padded } from '../../model/bounds.ts';
import { normalOf, type Vec3 } from '../../model/collision-model.ts';
import { dot } from '../../model/vector.ts';
import type { SweepRequest } from '../../reach/remote-scout.ts';
import type { CameraPose, TopView } from '../../render/camera.ts';
import { CONTENTS_GROUPS, type ColourMode, type ContentsGroup } from '../../render/palette.ts';

export const LAYERS = [
  'polygons',
  'brushes',
  'planes',
  'outlines',
  'internal',
  'normals',
  'backs',
  'entities',
  'shell',
  'falls',
] as const;
/** Layers that are on unless a link says otherwise, since links that list their layers were made without them. */
export const EXTRAS = ['props', 'nonblocking', 'absent', 'grid'] as const;
export const PLANE_MODES = ['depth', 'node', 'probe'] as const;
export const QUERIES = ['move', 'contents', 'contacts', 'turn'] as const;
export const SHAPES = ['point', 'standing', 'crouched', 'prism', 'custom', 'hull', 'entity'] as const;
export const TABS = ['models', 'findings', 'tree', 'materials', 'changes', 'files'] as const;

export type Layer = (typeof LAYERS)[number];
export type Extra = (typeof EXTRAS)[number];
export type Tab = (typeof TABS)[number];

/** Where the open files came from: a fixture, addresses, or the user's own. */
export interface Origin {
  fixture: string | null;
  urls: string[];
  /** The names of the user's files, the hash of the collision file, and the files themselves if they are small. */
  files: string[];
  hash: string | null;
  data: string[];
  /** The collision file, where there are several. */
  entry: string | null;
}

/**
 * Links of version 1 list among the switched-off models those whose keys say that they are not solid. Links of versions 1
 * and 2 show every kind of volume that they do not hide.
 */
export const LINK_VERSION = 3;

/** All that a link restores. The panels, the address and the scene follow it. Models are placement numbers. */
export interface ViewState extends Origin {
  /** What `offModels` means, and which defaults apply: see LINK_VERSION. */
  version: number;
  skill: Skill;
  isMultiplayer: boolean;
  guesses: boolean;
  usesProc: boolean;
  /** The files of the version that this one is compared with, and the files themselves if they are small. */
  against: string[];
  againstData: string[];
  /** Null until the level has been framed. */
  camera: CameraPose | null;
  top: TopView | null;
  layers: Layer[];
  without: Extra[];
  colour: ColourMode;
  cut: number | null;
  /** Six numbers, or none: nothing outside this box is drawn. */
  section: number[];
  planes: (typeof PLANE_MODES)[number];
  depth: number[];
  node: Element | null;
  hiddenModels: number[];
  soloModel: number | null;
  /** The user's own switches: entities taken out of collision, put into it, and moved to their other end. */
  offModels: number[];
  onModels: number[];
  movedModels: number[];
  hiddenMaterials: string[];
  soloMaterial: string | null;
  hiddenContents: ContentsGroup[];
  /** The volumes that are drawn although they are not in the probe's mask. */
  shownContents: ContentsGroup[];
  overrides: [material: string, contents: number][];
  /** Null to go by the guess. */
  game: GameId | null;
  selection: Element | null;
  /** The number of a selected entity that has no model. */
  entity: number | null;
  /** The finding that is lit, by its id. */
  finding: string | null;
  /** Null with the side panel closed. */
  tab: Tab | null;
  start: Vec3 | null;
  end: Vec3 | null;
  query: (typeof QUERIES)[number];
  shape: (typeof SHAPES)[number];
  /** Of the prism and the custom shape. */
  box: number[];
  sides: number;
  /** Pitch, yaw and roll of the shape. */
  angles: Vec3;
  /** For the shape `hull`: its file's name, and the file itself if it is small. */
  hull: string | null;
  hullData: string[];
  /** For the shape `entity`: the placement that lends its shape, and is itself left out. */
  mover: number | null;
  /** For a turn: a point on its axis, or null for the start; the axis; and the degrees. */
  pivot: Vec3 | null;
  turnAxis: Vec3;
  degrees: number;
  mask: MaskName | number;
  /** The recorded walks, the frame that is shown, and whether it is seen through the player's eyes. */
  route: Walk[];
  tick: number;
  isFirstPerson: boolean;
  /** For the sweep: whose it is, further starts, and the doors that stay shut. Null until one is asked for. */
  sweep: 'player' | 'monster' | null;
  sweepStarts: Vec3[];
  shutDoors: number[];
  /** The step of the explanation that is shown, or null with the explanation off. */
  step: number | null;
  /** None, one or two points, one after the other. */
  measure: number[];
}

export const NO_ORIGIN: Origin = { fixture: null, urls: [], files: [], hash: null, data: [], entry: null };

/** Links leave out what equals these, so they are part of the link format: changing one changes old links. */
export const DEFAULT_VIEW: ViewState = {
  ...NO_ORIGIN,
  version: LINK_VERSION,
  skill: 'medium',
  isMultiplayer: false,
  guesses: true,
  usesProc: true,
  against: [],
  againstData: [],
  without: [],
  section: [],
  onModels: [],
  movedModels: [],
  entity: null,
  hull: null,
  hullData: [],
  mover: null,
  pivot: null,
  turnAxis: [0, 0, 1],
  degrees: 90,
  route: [],
  tick: 0,
  isFirstPerson: false,
  sweep: null,
  sweepStarts: [],
  shutDoors: [],
  camera: null,
  top: null,
  layers: ['polygons', 'outlines', 'internal', 'entities'],
  colour: 'material',
  cut: null,
  planes: 'depth',
  depth: [0, 3],
  node: null,
  hiddenModels: [],
  soloModel: null,
  offModels: [],
  hiddenMaterials: [],
  soloMaterial: null,
  hiddenContents: [],
  shownContents: [],
  overrides: [],
  game: null,
  selection: null,
  finding: null,
  tab: 'models',
  start: null,
  end: null,
  query: 'move',
  shape: 'point',
  box: [-16, -16, 0, 16, 16, 74],
  sides: 8,
  angles: [0, 0, 0],
  mask: 'player',
  step: null,
  measure: [],
};

export const defaultsOf = (version: number): ViewState =>
  version < 3
    ? { ...DEFAULT_VIEW, version, shownContents: Object.keys(CONTENTS_GROUPS) as ContentsGroup[] }
    : DEFAULT_VIEW;

export function originOf({ fixture, urls, files, hash, data, entry }: Origin): Origin {
  return { fixture, urls, files, hash, data, entry };
}

export const toggled = <T>(list: T[], item: T, isIn = !list.includes(item)): T[] =>
  isIn ? [...new Set([...list, item])] : list.filter((other) => other !== item);

/** Drops what a view names and the level does not have. */
export function fitToLevel(view: ViewState, level: Level): ViewState {
  const isModel = (index: number | null) => index !== null && index < level.placements.length;
  const isEntity = (index: number) => index > 0 && isModel(index);
  const existing = (element: Element | null) => (element && lineOf(level, element) !== undefined ? element : null);
  return {
    ...view,
    node: view.node?.kind === 'node' ? existing(view.node) : null,
    selection: existing(view.selection),
    hiddenModels: view.hiddenModels.filter(isModel),
    offModels: view.offModels.filter(isEntity),
    onModels: view.onModels.filter(isEntity),
    movedModels: view.movedModels.filter(isEntity),
    shutDoors: view.shutDoors.filter(isEntity),
    mover: isModel(view.mover) ? view.mover : null,
    entity: view.entity !== null && level.entities[view.entity] ? view.entity : null,
    soloModel: isModel(view.soloModel) ? view.soloModel : null,
    soloMaterial: level.materials.find((name) => name === view.soloMaterial) ?? null,
  };
}

/** The view as a report stores it. It names no folder, and holds no file but the probe's hull. */
export const viewForReport = (view: ViewState, baseline: Level | null): ViewState => ({
  ...view,
  ...NO_ORIGIN,
  against: baseline ? [baseName(baseline.path)] : [],
  againstData: [],
  hull: view.hull && baseName(view.hull),
  tab: view.tab === 'files' ? 'models' : view.tab,
});

/** The view for a level just opened: only the user's tastes carry over. */
export function viewForNewLevel({
  layers,
  without,
  colour,
  query,
  shape,
  box,
  sides,
  mask,
  tab,
}: ViewState): ViewState {
  const tastes = { layers: toggled(layers, 'shell', false), without, colour, query, box, sides, tab };
  return {
    ...DEFAULT_VIEW,
    ...tastes,
    shape: shape === 'entity' || shape === 'hull' ? DEFAULT_VIEW.shape : shape,
    mask: typeof mask === 'number' ? DEFAULT_VIEW.mask : mask,
  };
}

/**
 * In a link of version 1, an entity with `solid` 0 or `noclipmodel` 1 was in `off`, or else the user had switched it on.
 * One with no camera was yet to get them. A link that means the same either way is left as it is.
 */
export function withOwnSwitches(view: ViewState, level: Level): ViewState {
  if (view.version !== 1) return view;
  const nonSolid = level.placements.filter(
    ({ entity }) => entity?.keys.get('solid') === '0' || entity?.keys.get('noclipmodel') === '1',
  );
  if (nonSolid.length === 0) return view;
  const leftOut = nonSolid.filter(({ contents }) => contents === 0).map(({ index }) => index);
  const offModels = view.offModels.filter((index) => !leftOut.includes(index));
  // Placements that were not numbered then are not the link's to switch.
  const wasOn = (index: number) => index < level.firstPlacements && !view.offModels.includes(index);
  return { ...view, version: LINK_VERSION, offModels, onModels: view.camera ? leftOut.filter(wasOn) : [] };
}

/** The view for a new version of the open level. A compile renumbers everything, so models are followed by name. */
export function viewForNewVersion(view: ViewState, old: Level, level: Level): ViewState {
  const follow = (indices: number[]) => followModels(indices, old, level);
  const followOne = (index: number | null) => (index === null ? null : (follow([index])[0] ?? null));
  const entityName = view.entity === null ? undefined : nameOf(old.entities[view.entity]);
  return {
    ...view,
    version: LINK_VERSION,
    hiddenModels: follow(view.hiddenModels),
    offModels: follow(view.offModels),
    onModels: follow(view.onModels),
    movedModels: follow(view.movedModels),
    shutDoors: follow(view.shutDoors),
    soloModel: followOne(view.soloModel),
    mover: followOne(view.mover),
    entity: level.entities.find((entity) => nameOf(entity) === entityName)?.number ?? null,
    node: view.node && isNumberedAlike(old, level, view.node.model) ? view.node : null,
    selection: view.selection && followElement(view.selection, old, level),
  };
}

/** Whether a model's polygons, brushes and nodes keep their numbers. Any file in use may change those of a build. */
const isNumberedAlike = (old: Level, level: Level, model: number): boolean =>
  old.revision === level.revision || (old.hash === level.hash && !level.build && model < level.ownModels);

/** A polygon or brush is followed to the one that lies most nearly where it did, and faces the same way. */
function followElement({ model: from, kind, index }: Element, old: Level, level: Level): Element | null {
  const [model] = followModels([from], old, level);
  if (model === undefined) return null;
  if (kind === 'model' || isNumberedAlike(old, level, from)) return { model, kind, index };
  if (kind !== 'polygon' && kind !== 'brush') return null;
  const [was, is] = [old.placements[from].model, level.placements[model].model];
  const bounds = boundsAt(was[`${kind}Bounds`], index);
  const reach = padded(bounds, 1);
  let best = { index: -1, gap: Infinity };
  for (const other of is[`${kind}Line`].keys()) {
    if (!overlaps(is[`${kind}Bounds`], 6 * other, reach)) continue;
    if (kind === 'polygon' && dot(normalOf(was, index), normalOf(is, other)) < 0.99) continue;
    const gap = boundsAt(is[`${kind}Bounds`], other).reduce((sum, x, k) => sum + Math.abs(x - bounds[k]), 0);
    if (gap < best.gap) best = { index: other, gap };
  }
  return best.gap <= diagonalOf(bounds) ? { model, kind, index: best.index } : null;
}

export function followModels(indices: number[], from: Level, to: Level): number[] {
  const follow = (index: number) => {
    const { name } = from.placements[index];
    return index === 0 || to.placements[index]?.name === name
      ? index
      : to.placements.findIndex((other) => other.name === name);
  };
  return indices.map(follow).filter((index) => index >= 0);
}

export const sweepRequestOf = (view: ViewState): SweepRequest => ({
  who: view.sweep ?? 'player',
  starts: view.sweepStarts,
  shut: view.shutDoors,
  overrides: view.overrides,
  switches: { off: view.offModels, on: view.onModels, moved: view.movedModels },
});
