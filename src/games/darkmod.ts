import { TRUE_ROOTS } from '../model/vector32.ts';
import { COMMON_BITS, DOOM3_STOCK, doom3 } from './doom3.ts';
import { DARKMOD_ENTITIES } from './entities.ts';
import { type Game, stockTable } from './game.ts';

/** The Dark Mod 2.13. */
export const darkmod: Game = {
  id: 'darkmod',
  title: 'The Dark Mod',
  bits: [...COMMON_BITS, 'frobable', 'response', 'meleeweap', '', 'areaportal', 'nocsg'],
  notInFiles: [...doom3.notInFiles, 'frobable', 'response', 'meleeweap'],
  masks: doom3.masks,
  keywords: {
    ...doom3.keywords,
    twosided_decal_macro: { clearsSolid: true, coverage: 'translucent', makes: ['two-sided', 'apart'] },
    particle_macro: { clearsSolid: true, coverage: 'translucent', makes: ['apart'] },
    glass_macro: { coverage: 'translucent', makes: ['two-sided'] },
  },
  stock: stockTable(DOOM3_STOCK, {
    'solid,opaque': 'shadowcaulk',
    solid: 'tdm_nodrawsolid_*',
    'playerclip,monsterclip': 'monster_player_clip_wood ladder_*',
  }),
  telltale:
    /^(textures|models)\/(darkmod|water_source|smf)\/|(^|\/)tdm_|^atdm:|^info_tdm_|^textures\/common\/shadowcaulk/,
  player: {
    ...doom3.player,
    movement: 'darkmod',
    crouchedEye: 34,
    sides: 8,
    mostContacts: 32,
    walkSpeed: 70,
    runSpeed: 148.4,
    crouchSpeed: 37.8,
    // A fall hurts from a measure of 390,000, takes 30 health at 617,700 and all 100 at 902,800.
    harms: [39, 61.77, 90.28],
  },
  caveats: doom3.caveats,
  multiplayer: {},
  limits: { leastHullVertices: 1, hullVertices: 32, hullEdges: 63, hullPolygons: 32, models: 8192, polygonEdges: 64 },
  rules: {
    roots: TRUE_ROOTS,
    mostSides: 16,
    edgeRatioGuard: 0,
    solvesByPlainFormula: true,
    edgeContactFollowsEdgeNormal: true,
    pointContentsSearchInnerNodes: true,
  },
  entities: DARKMOD_ENTITIES,
  build: {
    weldsAcrossCells: false,
    roots: TRUE_ROOTS,
    hasAccurateFaces: true,
    countsLastSide: true,
    patchesShapeTree: true,
    mostMergedEdges: 64,
    buildsMeshesAsDrawn: true,
    foldsGroups: false,
    sealsByFirstSide: true,
    shiftsMovedGroups: true,
  },
  files: {
    ...doom3.files,
    bitmapFolders: ['base', 'darkmod'],
    bitmapsMayBeInArchives: false,
    longestBitmapPath: 126,
    readsOwnFolderFirst: true,
  },
};
