/** The player's sizes and speeds in a level: the game's, and over them those of the player's definition. */
import { flagKey, integerKey, numberKey } from '../formats/keys.ts';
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
  rules.halfWidth = read('pm_bboxwidth', 2 * rules.halfWidth) / 2;
  if (game.id === 'quake4') rules.runSpeed = read('pm_speed', rules.runSpeed);
  if (rules.movement === 'quake4 multiplayer') {
    // There the key counts sides, and the world's gravity is not used.
    const sides = keys.has('pm_usecylinder') ? integerKey(keys, 'pm_usecylinder') : 1;
    return {
      ...rules,
      sides: sides !== 0 && Math.abs(sides) < 3 ? PRISM_SIDES : Math.abs(sides),
      isTurned: sides >= 0,
    };
  }
  if (keys.has('pm_usecylinder')) rules.sides = flagKey(keys, 'pm_usecylinder') ? PRISM_SIDES : 0;
  if (level?.entities[0]) rules.gravity = read('gravity', rules.gravity, keysOf(level.entities[0])) || rules.gravity;
  return rules;
}

/** With `slack`, it is that much smaller on every side. */
export function playerShape(
  { halfWidth, standing, crouched, sides, isTurned }: PlayerRules,
  { rules }: Game,
  isCrouched: boolean,
  slack = 0,
): Shape | null {
  const [half, top] = [halfWidth - slack, (isCrouched ? crouched : standing) - slack];
  return createShape([-half, -half, slack, half, half, top], sides > 0 ? { sides, rules, isTurned } : undefined);
}
