import { AAS_STOCK, COMMON_BITS, doom3, TRIGGERS } from './doom3.ts';
import { QUAKE4_ENTITIES } from './entities.ts';
import { addingKeywords, type Game, stockTable } from './game.ts';

export const quake4: Game = {
  id: 'quake4',
  title: 'Quake 4',
  bits: [
    ...COMMON_BITS.with(9, 'shotclip'),
    ...`sightclip largeshotclip notacticalfeatures vehicleclip areaportal nocsg flyclip itemclip projectileclip fog
      lava slime`.split(/\s+/),
  ],
  notInFiles: [],
  masks: { player: 0x109, monster: 0x111, moveable: 0x525, shot: 0x801, all: -1 },
  keywords: {
    ...doom3.keywords,
    ...addingKeywords(
      'sightclip largeshotclip notacticalfeatures vehicleclip flyclip itemclip projectileclip shotclip',
    ),
  },
  stock: stockTable(AAS_STOCK, {
    'solid,opaque': 'caulk skycaulk',
    solid: 'nodrawsolid collision collision_glass shadowcollision slick noimpact cushion',
    'playerclip,monsterclip': 'clip ladder',
    'playerclip,monsterclip,moveableclip': 'clip_moveable',
    'solid,playerclip,monsterclip,sightclip': 'full_clip',
    'solid,playerclip,monsterclip': 'conveyor',
    playerclip: 'player_clip',
    monsterclip: 'monster_clip',
    'monsterclip,sightclip': 'monster_full_clip',
    moveableclip: 'moveable_clip',
    vehicleclip: 'vehicle_clip',
    flyclip: 'fly_clip',
    shotclip: 'shot_clip',
    largeshotclip: 'largeshot_clip',
    itemclip: 'itemnodrop',
    trigger: TRIGGERS,
    'trigger,shotclip': 'trigshotclip',
    opaque: 'mirror',
    notacticalfeatures: 'editor/notacticalfeatures',
    none: 'nodraw shadow shadow2 entitygui* speaker particle editor/visportal*',
  }),
  telltale:
    /^textures\/(common_(walls|floors|trims|misc|lights)|mptextures|terminal|medlabs|command_ship)\/|\/q4base\//,
  player: { ...doom3.player, movement: 'quake4', walkSpeed: 80, runSpeed: 160, noclipSpeed: 270 },
  caveats: doom3.caveats,
  multiplayer: {
    harms: [40, 60, Infinity],
    movement: 'quake4 multiplayer',
    ...{ standing: 77, crouched: 49, sides: 8, isTurned: true, walkSpeed: 160, runSpeed: 320, crouchSpeed: 160 },
    ...{ gravity: 800, groundAcceleration: 15, airAcceleration: 1.18 },
  },
  limits: doom3.limits,
  rules: doom3.rules,
  build: { ...doom3.build, foldsGroups: true },
  files: { ...doom3.files, bitmapFolders: ['q4base'], deepFolders: ['def'], cmVersion: null },
  entities: QUAKE4_ENTITIES,
};
