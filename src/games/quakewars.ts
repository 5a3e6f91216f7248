import { doom3 } from './doom3.ts';
import { QUAKEWARS_ENTITIES } from './entities.ts';
import { addingKeywords, type Game } from './game.ts';

/** Enemy Territory: Quake Wars. Its contents and its player's size are from its SDK, and its queries are not public. */
export const quakewars: Game = {
  ...doom3,
  id: 'quakewars',
  title: 'Quake Wars',
  bits: [
    ...`solid opaque water playerclip walkerclip moveableclip ikclip slidemover body projectile corpse rendermodel trigger
      vehicleclip explosionsolid monster forcefield shadowcollision crosshairsolid flyerhiveclip`.split(/\s+/),
    ...['', '', '', ''],
    ...'aas_solid_player aas_solid_vehicle aas_cluster_portal aas_obstacle areaportal nocsg occluder'.split(' '),
  ],
  notInFiles: [],
  // The SDK has no monsters, so their mask is that of the walking vehicles' clip.
  masks: { ...doom3.masks, player: 0x189 },
  keywords: { ...doom3.keywords, ...addingKeywords('walkerclip vehicleclip flyerhiveclip') },
  telltale: /^megatextures\/|^info_team_(gdf|strogg)_/,
  player: { ...doom3.player, standing: 79, crouched: 56, eye: 73, crouchedEye: 50 },
  caveats: {
    traces:
      "This is a guide: it is Doom 3's trace. Quake Wars keeps 0.5 from a surface and not 0.25, and its code is not public.",
    player: "This is a guide: the player is Doom 3's, at the size of Quake Wars' own.",
  },
  files: { ...doom3.files, cmVersion: null },
  entities: QUAKEWARS_ENTITIES,
};
