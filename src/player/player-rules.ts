/** The player's sizes and speeds in a level: the game's, and over them those of the player's definition. */
import { flagKey, numberKey } from '../formats/keys.ts';
import type { Game, PlayerRules } from '../games/game.ts';
import { keysOf, type Level } from '../level/level.ts';
import { f32 } from '../model/float32.ts';
import { createShape, type Shape } from '../trace/shape.ts';

export const PRISM_SIDES = 8;

const KEYS = {
  standing: 'pm_normalheight',
  crouched: 'pm_crouchheight',
  eye: 'pm_normalviewheight',
  crouchedEye: 'pm_crouchviewheight',
  step: 'pm_stepsize',
  jumpHeight: 'pm_jumpheight',
  walkSpeed: 'pm_walkspeed',
  runSpeed: 'pm_runspeed',
  crouchSpeed: 'pm_crouchspeed',
  noclipSpeed: 'pm_noclipspeed',
} as const;

/** No game has a player near this size or speed, and the engine refuses moves that are much longer. */
const LARGEST = 4000;

export function playerRules(game: Game, level?: Pick<Level, 'player' | 'settings' | 'entities'>): PlayerRules {
  const rules = { ...game.player, ...(level?.settings.isMultiplayer && game.multiplayer) };
  const keys = keysOf({ keys: new Map(), definition: level?.player ?? null });
  const read = (key: string, usual: number, from = keys) => {
    const value = numberKey(from, key, f32(usual));
    return value >= 0 && value <= LARGEST ? value : usual;
  };
  for (const field of Object.keys(KEYS) as (keyof typeof KEYS)[]) rules[field] = read(KEYS[field], rules[field]);
  if (rules.style.startsWith('quake4')) rules.runSpeed = read('pm_speed', rules.runSpeed);
  rules.halfWidth = read('pm_bboxwidth', 2 * rules.halfWidth) / 2;
  if (keys.has('pm_usecylinder')) rules.sides = flagKey(keys, 'pm_usecylinder') ? PRISM_SIDES : 0;
  if (level?.entities[0]) rules.gravity = read('gravity', rules.gravity, keysOf(level.entities[0])) || rules.gravity;
  return rules;
}

export function playerShape(
  { halfWidth: half, standing, crouched, sides }: PlayerRules,
  isCrouched: boolean,
): Shape | null {
  return createShape([-half, -half, 0, half, half, isCrouched ? crouched : standing], sides || undefined);
}
