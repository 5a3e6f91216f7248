import { COMMON_BITS, DOOM3_STOCK, doom3 } from './doom3.ts';
import { DARKMOD_ENTITIES } from './entities.ts';
import { type Game, stockTable } from './game.ts';

/** The Dark Mod 2.11 and later. */
export const darkmod: Game = {
  id: 'darkmod',
  title: 'The Dark Mod',
  bits: [...COMMON_BITS, 'frobable', 'response', 'meleeweap', '', 'areaportal', 'nocsg'],
  notInFiles: [...doom3.notInFiles, 'frobable', 'response', 'meleeweap'],
  masks: doom3.masks,
  keywords: {
    ...doom3.keywords,
    twosided_decal_macro: { clearsSolid: true, coverage: 'translucent' },
    particle_macro: { clearsSolid: true, coverage: 'translucent' },
  },
  stock: stockTable(DOOM3_STOCK, {
    'solid,opaque': 'shadowcaulk',
    'playerclip,monsterclip': 'monster_player_clip_wood',
  }),
  telltale:
    /^(textures|models)\/(darkmod|water_source|smf)\/|(^|\/)tdm_|^atdm:|^info_tdm_|^textures\/common\/shadowcaulk/,
  player: {
    ...doom3.player,
    style: 'darkmod',
    crouchedEye: 34,
    sides: 8,
    walkSpeed: 70,
    runSpeed: 148.4,
    crouchSpeed: 37.8,
  },
  multiplayer: {},
  limits: { leastHullVertices: 1, hullVertices: 32, hullEdges: 63, hullPolygons: 32, models: 8192, polygonEdges: 64 },
  rules: { edgeContactFollowsEdgeNormal: true, pointContentsSearchInnerNodes: true },
  entities: DARKMOD_ENTITIES,
  build: {
    weldsAcrossCells: false,
    hasTrueRoots: true,
    hasAccurateFaces: true,
    countsLastSide: true,
    patchesShapeTree: true,
    dropsFlatTriangles: true,
    foldsGroups: false,
    sealsByFirstSide: true,
    shiftsMovedGroups: true,
  },
  files: {
    ...doom3.files,
    bitmapFolders: ['base', 'darkmod'],
    bitmapsMayBeInArchives: false,
    readsOwnFolderFirst: true,
  },
};
