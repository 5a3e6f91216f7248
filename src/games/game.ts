export const GAME_IDS = ['doom3', 'quake4', 'prey', 'darkmod'] as const;
export type GameId = (typeof GAME_IDS)[number];

export const MASK_NAMES = ['player', 'monster', 'moveable', 'shot', 'all'] as const;
export type MaskName = (typeof MASK_NAMES)[number];

/** The two places where the engines' queries differ. */
export interface TraceRules {
  /** An edge contact's normal follows the model edge's own normal, and not the side that the shape came from. */
  edgeContactFollowsEdgeNormal: boolean;
  /** A point's contents are sought in every node on the way down, and not in the leaf alone. */
  pointContentsSearchInnerNodes: boolean;
}

export interface PlayerSize {
  halfWidth: number;
  standing: number;
  crouched: number;
  eye: number;
  crouchedEye: number;
  /** The sides of the prism, or 0 for a box. */
  sides: number;
}

/** What a top-level keyword of a material does. */
export interface Keyword {
  adds?: string;
  clearsSolid?: boolean;
  coverage?: 'opaque' | 'translucent';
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
  /** Material names that hardly occur in another game's maps. */
  telltale: RegExp;
  player: PlayerSize;
  limits: { hullVertices: number; hullEdges: number; hullPolygons: number; models: number; polygonEdges: number };
  rules: TraceRules;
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
