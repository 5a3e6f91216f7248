import { TABLE_ROOTS } from '../model/vector32.ts';
import { DOOM3_ENTITIES } from './entities.ts';
import { addingKeywords, type Game, stockTable } from './game.ts';

/** Bits 0 to 15 are the same in every game. */
export const COMMON_BITS = `solid opaque water playerclip monsterclip moveableclip ikclip blood body projectile corpse
  rendermodel trigger aas_solid aas_obstacle flashlight_trigger`.split(/\s+/);

export const TRIGGERS = `trigger trigmulti trigonce trigtimer trigrelay trighurt trigfade triggui trigair trigentityname
  trigentityname_once`;

export const AAS_STOCK = { aas_solid: 'editor/aassolid', aas_obstacle: 'editor/aasobstacle' };

export const DOOM3_STOCK = {
  ...AAS_STOCK,
  'solid,opaque': 'caulk mirror',
  // nodrop is meant to be nothing, but dhewm3 does not know its keyword and falls back to solid.
  solid: 'nodrawsolid collision moveableclipmodel slick noimpact overdrawtest nodrop /invisible',
  'playerclip,monsterclip': 'clip ladder',
  'playerclip,monsterclip,moveableclip': 'clip_plusmovables',
  'solid,playerclip,monsterclip,moveableclip': 'full_clip',
  playerclip: 'player_clip cushion entitygui entitygui2 entitygui3',
  monsterclip: 'monster_clip',
  moveableclip: 'moveable_clip',
  ikclip: 'ik_clip',
  trigger: TRIGGERS,
  flashlight_trigger: 'trigflashlight',
  none: 'nodraw shadow shadow2 pda_gui speaker particle editor/visportal',
};

export const doom3: Game = {
  id: 'doom3',
  title: 'Doom 3',
  bits: [...COMMON_BITS, '', '', '', '', 'areaportal', 'nocsg'],
  notInFiles: ['projectile', 'rendermodel', 'areaportal', 'nocsg'],
  masks: { player: 0x109, monster: 0x111, moveable: 0x521, shot: 0x801, all: -1 },
  keywords: {
    ...addingKeywords('solid playerclip monsterclip moveableclip ikclip blood trigger flashlight_trigger'),
    aassolid: { adds: 'aas_solid' },
    aasobstacle: { adds: 'aas_obstacle' },
    water: { adds: 'water', clearsSolid: true },
    areaportal: { adds: 'areaportal', clearsSolid: true },
    qer_nocarve: { adds: 'nocsg', clearsSolid: true },
    nonsolid: { clearsSolid: true },
    discrete: { clearsSolid: true },
    decal_macro: { clearsSolid: true },
    translucent: { coverage: 'translucent' },
    forceopaque: { coverage: 'opaque' },
    mirror: { coverage: 'opaque' },
    alphatest: { coverage: 'opaque' },
  },
  stock: stockTable(DOOM3_STOCK),
  telltale: /^textures\/(base_(wall|floor|trim|light|door)|mcity|enpro|alphalabs|hell|recycle_\w+)\//,
  player: {
    movement: 'doom3',
    ...{ halfWidth: 16, standing: 74, crouched: 38, eye: 68, crouchedEye: 32, sides: 0, isTurned: false },
    ...{ walkSpeed: 140, runSpeed: 220, crouchSpeed: 80, noclipSpeed: 200 },
    ...{ mostContacts: 10, step: 16, jumpHeight: 48, gravity: 1066, groundAcceleration: 10, airAcceleration: 1 },
    harms: [30, 45, 65],
  },
  caveats: { traces: '', player: '' },
  multiplayer: { harms: [30, 50, 75] },
  limits: { leastHullVertices: 0, hullVertices: 32, hullEdges: 32, hullPolygons: 16, models: 2048, polygonEdges: 64 },
  rules: {
    roots: TABLE_ROOTS,
    mostSides: 10,
    edgeRatioGuard: 2 ** -23,
    solvesByPlainFormula: false,
    edgeContactFollowsEdgeNormal: false,
    pointContentsSearchInnerNodes: false,
  },
  build: {
    weldsAcrossCells: true,
    roots: TABLE_ROOTS,
    hasAccurateFaces: false,
    countsLastSide: false,
    patchesShapeTree: false,
    mostMergedEdges: Infinity,
    buildsMeshesAsDrawn: false,
    foldsGroups: false,
    sealsByFirstSide: false,
    shiftsMovedGroups: false,
  },
  files: {
    bitmapFolders: ['base'],
    bitmapsMayBeInArchives: true,
    longestBitmapPath: Infinity,
    deepFolders: [],
    readsOwnFolderFirst: false,
    cmVersion: '1.00',
  },
  entities: DOOM3_ENTITIES,
};
