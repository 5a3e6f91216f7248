import { AAS_STOCK, COMMON_BITS, doom3 } from './doom3.ts';
import { PREY_ENTITIES } from './entities.ts';
import { addingKeywords, type Game, stockTable } from './game.ts';

const withSuffixes = (name: string, suffixes: string) =>
  [name, ...suffixes.split(' ').map((suffix) => `${name}_${suffix}`)].join(' ');

export const prey: Game = {
  id: 'prey',
  title: 'Prey',
  bits: [
    ...COMMON_BITS,
    ...`forcefield spiritbridge areaportal nocsg block_radiusdamage shootable deathvolume vehicleclip owner_to_owner
      game_portal shootablebyarrow hunterclip`.split(/\s+/),
  ],
  notInFiles: [],
  // No source gives Prey's moveable mask, so Doom 3's stands in.
  masks: { player: 0x10109, monster: 0x8010111, moveable: doom3.masks.moveable, shot: 0x200c05, all: -1 },
  keywords: {
    ...doom3.keywords,
    ...addingKeywords('forcefield vehicleclip hunterclip'),
    forcefield_nobullets: { adds: 'forcefield', clearsSolid: true },
    decal_macro: { clearsSolid: true, coverage: 'translucent' },
    decal_alphatest_macro: { clearsSolid: true, coverage: 'translucent' },
    scorch_macro: { clearsSolid: true, coverage: 'translucent' },
    skybox_macro: { coverage: 'opaque' },
  },
  stock: stockTable(AAS_STOCK, {
    'solid,opaque': 'caulk mirror mirrormap liquid_bottom',
    opaque: 'caulkdiscrete mirror512_nonsolid remotecamera remotecamera2',
    solid: `${withSuffixes('collision', 'metal flesh glass wood stone')} nodrawsolid moveableclipmodel slick noimpact
      overdrawtest triggerdamagable playerstart infonull location locationseperator emitter`,
    'playerclip,monsterclip': `${withSuffixes('clip', 'metal flesh wood stone wallwalk')} ladder`,
    'playerclip,monsterclip,moveableclip': 'clip_monplaymov_flesh clip_monplaymov_metal',
    'solid,playerclip,monsterclip,moveableclip,ikclip': withSuffixes('full_clip', 'wood stone metal flesh glass pipe'),
    'solid,playerclip,moveableclip': 'player_missle_clip_metal',
    playerclip: `${withSuffixes('player_clip', 'stone nosteps slick')} entitygui entitygui2 entitygui3
      ${withSuffixes('cushion', 'metal flesh glass wood stone')}`,
    monsterclip: 'monster_clip',
    moveableclip: 'moveable_clip',
    ikclip: 'ik_clip',
    vehicleclip: 'vehicle_clip',
    hunterclip: 'hunter_clip',
    trigger: `trigger triggeronce triggertimer triggerrelay triggerpain triggertripwire patternrelay debrisspawner
      target_shake editor/volume*`,
    'solid,trigger': 'jumpzone',
    none: `nodraw shadow shadow2 speaker particle weapongui entitygui_noshadows entitygui2_noshadows
      entitygui3_noshadows bindcontroller editor/visportal opaque`,
  }),
  telltale:
    /^textures\/(tech_(wall|trim|floor)|organic_\w+|dreamworld|roadhouse)\/|^textures\/common\/(aproto_|trigger(once|pain|relay|timer)|(collision|clip|full_clip|player_clip)_(stone|flesh|metal|wood|wallwalk))/,
  player: doom3.player,
  caveats: { traces: '', player: "Not exact: the player of Prey is Doom 3's, without Prey's own moves." },
  multiplayer: doom3.multiplayer,
  limits: doom3.limits,
  rules: doom3.rules,
  build: doom3.build,
  files: doom3.files,
  entities: PREY_ENTITIES,
};
