import type { GameId, MaskName } from '../../games/game.ts';
import { type Element, isNonSolid, type Level, lineOf } from '../../level/level.ts';
import type { Vec3 } from '../../model/collision-model.ts';
import type { CameraPose, TopView } from '../../render/camera.ts';
import type { ColourMode, ContentsGroup } from '../../render/palette.ts';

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
] as const;
export const PLANE_MODES = ['depth', 'node', 'probe'] as const;
export const QUERIES = ['move', 'contents', 'contacts'] as const;
export const SHAPES = ['point', 'standing', 'crouched', 'prism', 'custom'] as const;
export const TABS = ['models', 'materials', 'tree', 'findings', 'changes', 'files'] as const;

export type Layer = (typeof LAYERS)[number];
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

/** All that a link restores. The panels, the address and the scene follow it. Models are placement numbers. */
export interface ViewState extends Origin {
  /** Null until the level has been framed. */
  camera: CameraPose | null;
  top: TopView | null;
  layers: Layer[];
  colour: ColourMode;
  cut: number | null;
  planes: (typeof PLANE_MODES)[number];
  depth: number[];
  node: Element | null;
  hiddenModels: number[];
  soloModel: number | null;
  /** Entities taken out of collision, as an open door is. */
  offModels: number[];
  hiddenMaterials: string[];
  soloMaterial: string | null;
  hiddenContents: ContentsGroup[];
  overrides: [material: string, contents: number][];
  /** Null to go by the guess. */
  game: GameId | null;
  selection: Element | null;
  /** The rule whose finding is lit. */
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
  mask: MaskName | number;
  /** The step of the explanation that is shown, or null with the explanation off. */
  step: number | null;
  /** None, one or two points, one after the other. */
  measure: number[];
}

export const NO_ORIGIN: Origin = { fixture: null, urls: [], files: [], hash: null, data: [], entry: null };

/** Links leave out what equals these, so they are part of the link format: changing one changes old links. */
export const DEFAULT_VIEW: ViewState = {
  ...NO_ORIGIN,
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

export function originOf({ fixture, urls, files, hash, data, entry }: Origin): Origin {
  return { fixture, urls, files, hash, data, entry };
}

export const toggled = <T>(list: T[], item: T, isIn = !list.includes(item)): T[] =>
  isIn ? [...new Set([...list, item])] : list.filter((other) => other !== item);

/** Drops what a view names and the level does not have. */
export function fitToLevel(view: ViewState, level: Level): ViewState {
  const isModel = (index: number | null) => index !== null && index < level.placements.length;
  const existing = (element: Element | null) => (element && lineOf(level, element) !== undefined ? element : null);
  return {
    ...view,
    node: view.node?.kind === 'node' ? existing(view.node) : null,
    selection: existing(view.selection),
    hiddenModels: view.hiddenModels.filter(isModel),
    offModels: view.offModels.filter((index) => index > 0 && isModel(index)),
    soloModel: isModel(view.soloModel) ? view.soloModel : null,
    soloMaterial: level.materials.find((name) => name === view.soloMaterial) ?? null,
  };
}

/** The view for a level just opened: only the user's tastes carry over. */
export function viewForNewLevel({ layers, colour, query, shape, box, sides, mask, tab }: ViewState): ViewState {
  const tastes = { layers: toggled(layers, 'shell', false), colour, query, shape, box, sides, tab };
  return { ...DEFAULT_VIEW, ...tastes, mask: typeof mask === 'number' ? DEFAULT_VIEW.mask : mask };
}

/** Entities whose keys say that they do not collide start switched off. */
export const withNonSolid = (offModels: number[], level: Level): number[] => [
  ...new Set([...offModels, ...level.placements.filter(isNonSolid).map(({ index }) => index)]),
];

/** The view for a new version of the open level. A compile renumbers everything, so models are followed by name. */
export function viewForNewVersion(view: ViewState, old: Level, level: Level): ViewState {
  const follow = (indices: number[]) => followModels(indices, old, level);
  const isSameFile = old.hash === level.hash;
  return {
    ...view,
    hiddenModels: follow(view.hiddenModels),
    offModels: old.map ? follow(view.offModels) : withNonSolid(follow(view.offModels), level),
    soloModel: view.soloModel === null ? null : (follow([view.soloModel])[0] ?? null),
    node: isSameFile ? view.node : null,
    selection: isSameFile ? view.selection : null,
  };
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
