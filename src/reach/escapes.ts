/** The denser search that a dead end or a wedge has to survive before it is called a trap. */
import type { Vec3 } from '../model/collision-model.ts';
import { distance } from '../model/vector.ts';
import { movementOf } from '../player/tick.ts';
import { swimOut } from './climbs.ts';
import type { Flood } from './flood.ts';
import type { Place, SavedPlayer } from './jobs.ts';
import { keys } from './keys.ts';
import { jumpOff } from './leaps.ts';
import { Leg } from './leg.ts';
import { mantleAround } from './mantles.ts';

export const MOST_TURNS = 24;

const yawsOf = (turns: number): number[] => Array.from({ length: turns }, (_, i) => (360 * i) / turns);

export function seekEscape(flood: Flood, from: Place, turns: number): void {
  const mantles = Boolean(movementOf(flood.world).mantles);
  const ready = () => flood.begin(from).getReady();
  if (mantles) mantleAround(flood, from, from.origin, ready, (leg) => flood.finish(from, leg), true);
  for (const yaw of yawsOf(turns)) {
    if (from.kind === 'water' || flood.begin(from).hold(keys(yaw, 0), 1).player.waterLevel > 1) {
      flood.finish(from, swimOut(flood.begin(from), yaw, mantles));
      continue;
    }
    for (const up of [0, -1]) flood.finish(from, flood.begin(from).hold(keys(yaw, 1, up), 60));
    jumpOff(flood, from, yaw, false, true);
    // Some slopes that cannot be walked can be hopped up.
    const hopping = ready();
    for (
      let hop = 0;
      hop < 4 && !hopping.player.mantling && (hop < 2 || hopping.player.origin[2] > from.origin[2] + 1);
      hop++
    )
      hopping
        .hold(keys(yaw, 1, 1), 1)
        .fly(keys(yaw, 1, 0, 0, mantles), false, 60)
        .hold(keys(yaw), mantles ? 7 : 1);
    flood.finish(from, hopping);
  }
}

export function canStruggleFree(flood: Flood, player: SavedPlayer, at: Vec3): boolean {
  const mantles = Boolean(movementOf(flood.world).mantles);
  const isFree = ({ isWalking, mantling }: Leg['player']) => isWalking || mantling !== null;
  return yawsOf(MOST_TURNS).some((yaw) =>
    [0, 1, -1].some((up) => {
      const leg = new Leg(flood.course, flood.restored(player));
      for (let i = 0; i < 12 && !isFree(leg.player); i++) {
        const before = leg.player.origin;
        leg.hold(keys(yaw, 1, up, 0, mantles), 20, isFree).hold(keys(yaw), 1);
        if (i > 0 && distance(before, leg.player.origin) < 0.01) break;
      }
      return (
        isFree(leg.player) ||
        leg.ending !== null ||
        (distance(leg.player.origin, at) > 8 && leg.settle().ending !== 'wedged')
      );
    }),
  );
}
