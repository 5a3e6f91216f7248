/** Whether a map is for multiplayer. It matters in Quake 4, which has another player there. */
import { classOf } from '../build/map-models.ts';
import type { Entry } from '../files/entries.ts';
import type { MapFile } from '../formats/map.ts';
import type { Game } from '../games/game.ts';

/** The reason to think so, if there is one. */
export function whyMultiplayer(game: Game, main: Entry, map: MapFile | undefined): string | undefined {
  if (!game.multiplayer.movement) return undefined;
  if (/(^|\/)maps\/mp\//.test(main.key)) return 'it lies under maps/mp/';
  const has = (name: string) => map?.entities.some((entity) => classOf(entity).toLowerCase() === name);
  return has('info_player_deathmatch') && !has('info_player_start') ? 'it has only deathmatch starts' : undefined;
}
