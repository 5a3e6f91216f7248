import type { Roots } from '../model/vector32.ts';
import type { EntityRules } from './entity-class.ts';

export const GAME_IDS = ['doom3', 'quake4', 'prey', 'darkmod', 'quakewars'] as const;
export type GameId = (typeof GAME_IDS)[number];

export const MASK_NAMES = ['player', 'monster', 'moveable', 'shot', 'all'] as const;
export type MaskName = (typeof MASK_NAMES)[number];

/** Where the engines' queries differ. */
export interface TraceRules {
  roots: Roots;
  /** Of a prism. */
  mostSides: number;
  /** An edge contact's point is the edge's start if the two heights that place it are no further apart than this. */
  edgeRatioGuard: number;
  /** A turn's second root comes from the schoolbook formula too. */
  solvesByPlainFormula: boolean;
  /** An edge contact's normal follows the model edge's own normal, and not the side that the shape came from. */
  edgeContactFollowsEdgeNormal: boolean;
  /** A point's contents are sought in every node on the way down, and not in the leaf alone. */
  pointContentsSearchInnerNodes: boolean;
}

/** Where the engines' builders differ. */
export interface BuildRules {
  /** Close vertices are welded even when they lie in different cells of the hash. */
  weldsAcrossCells: boolean;
  roots: Roots;
  /** Windings are measured in float64, and a brush's faces are cut a second time from close by. */
  hasAccurateFaces: boolean;
  /** A brush's last side counts for its contents and bounds. */
  countsLastSide: boolean;
  /** Patches are added first, and the tree is always grown. */
  patchesShapeTree: boolean;
  /** Two polygons are not merged into one of more edges than this. */
  mostMergedEdges: number;
  /** A mesh's triangles are taken in the renderer's order, and get their planes in float64. */
  buildsMeshesAsDrawn: boolean;
  /** The primitives of each func_group go into the world, shifted by its origin. */
  foldsGroups: boolean;
  /** For sealing, a brush's first side has to be opaque too. */
  sealsByFirstSide: boolean;
  /** A func_group that `moveFuncGroups` has moved is shifted by its origin. */
  shiftsMovedGroups: boolean;
}

/** How a game finds its files. */
export interface FileRules {
  /** The folders that a bitmap's path in an .ase is cut at, before the mod's own. */
  bitmapFolders: string[];
  bitmapsMayBeInArchives: boolean;
  /** A bitmap's path is cut to this length before anything is sought in it. */
  longestBitmapPath: number;
  /** The folders of declarations whose sub-folders are read too. */
  deepFolders: string[];
  /** The mission's declaration files are read before the game's, whatever their names. */
  readsOwnFolderFirst: boolean;
  /** It ignores a .cm with any other header. Null where that is not known. */
  cmVersion: string | null;
}

export interface PlayerRules {
  /** Whose moves these are: see player/tick.ts. */
  movement: 'doom3' | 'darkmod' | 'quake4' | 'quake4 multiplayer';
  halfWidth: number;
  standing: number;
  crouched: number;
  eye: number;
  crouchedEye: number;
  /** The sides of the prism, or 0 for a box. */
  sides: number;
  /** The prism has its faces along the axes. */
  isTurned: boolean;
  walkSpeed: number;
  runSpeed: number;
  crouchSpeed: number;
  noclipSpeed: number;
  /** The contacts that a ground check takes. */
  mostContacts: number;
  step: number;
  jumpHeight: number;
  gravity: number;
  groundAcceleration: number;
  airAcceleration: number;
  /** The measures of a landing from which it hurts, hurts badly and kills. */
  harms: [number, number, number];
}

/** What a top-level keyword of a material does. */
export interface Keyword {
  adds?: string;
  clearsSolid?: boolean;
  coverage?: 'opaque' | 'translucent';
  /** It makes the material two-sided, or keeps a mesh's parts apart. */
  makes?: ('two-sided' | 'apart')[];
}

export interface Game {
  id: GameId;
  title: string;
  /** The name of each contents bit, from bit 0 up; empty where the bit is unused. */
  bits: string[];
  /** Names in `bits` that the game's .cm loader does not know, and so drops. */
  notInFiles: string[];
  masks: Record<MaskName, number>;
  keywords: Record<string, Keyword>;
  /** Contents as a comma list, by full material name. A name that ends in * is a prefix. */
  stock: Map<string, string>;
  /** Names of materials, models and classes that hardly occur in another game's files. */
  telltale: RegExp;
  player: PlayerRules;
  /** Says what of its answers is not the game's own. Empty where they are. */
  caveats: { traces: string; player: string };
  /** What is otherwise in multiplayer. */
  multiplayer: Partial<PlayerRules>;
  limits: {
    leastHullVertices: number;
    hullVertices: number;
    hullEdges: number;
    hullPolygons: number;
    models: number;
    polygonEdges: number;
  };
  rules: TraceRules;
  build: BuildRules;
  files: FileRules;
  entities: EntityRules;
}

/**
 * Expands a table of contents to names, separated by spaces. Names lie under textures/common/, except those that
 * start with editor/ (under textures/) or with a slash (in no folder).
 */
export function stockTable(...tables: Record<string, string>[]): Map<string, string> {
  const fullName = (name: string) =>
    name.startsWith('/') ? name.slice(1) : `textures/${name.startsWith('editor/') ? '' : 'common/'}${name}`;
  return new Map(
    tables
      .flatMap(Object.entries)
      .flatMap(([contents, names]: [string, string]) =>
        names.split(/\s+/).map((name) => [fullName(name), contents === 'none' ? '' : contents] as const),
      ),
  );
}

/** Keywords that do nothing but add the bit of the same name. */
export function addingKeywords(names: string): Record<string, Keyword> {
  return Object.fromEntries(names.split(' ').map((name) => [name, { adds: name }]));
}

/** The least z of a normal that the player can stand on, in every game. */
export const WALKABLE_Z = Math.fround(0.7);
