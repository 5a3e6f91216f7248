/** What a `spawnclass` means to collision. Each game has a table of these. */

export const SKILLS = ['easy', 'medium', 'hard'] as const;
export type Skill = (typeof SKILLS)[number];

/** A flag is `off` when it is absent too, and `set off` only when it is there. */
export interface Condition {
  key: string;
  is: 'on' | 'off' | 'set off';
  ofWorld?: boolean;
}

/** `shape` is its model's contents, or body for a box. */
export type OwnContents = number | 'shape';

export type Role = 'door' | 'lift' | 'trigger' | 'hurt' | 'thrower' | 'pick-up' | 'actor';

export interface EntityClass {
  contents: OwnContents;
  /** The first whose conditions all hold gives the contents instead. */
  exceptions?: { when: Condition[]; contents: OwnContents }[];
  /** A `region` only marks a space. An `item` takes the cube of `triggersize`, and an `item hull` shrinks by 1 at most. */
  shape?: 'hull' | 'item hull' | 'item' | 'region' | 'articulated';
  /** How it finds its place. Any of these but `actor` rebuilds its axis from angles. */
  pose?: 'mover' | 'door' | 'plat' | 'elevator' | 'swing' | 'actor';
  role?: Role;
  /** The Dark Mod's `clipmodel_contents` replaces its fixed contents too, and not only those of its shape. */
  takesContentsKey?: boolean;
}

/** With no definition: a pattern of class names, the spawnclass (null if it never collides), and keys to assume. */
export type ClassGuess = [names: RegExp, spawnclass: string | null, keys?: Record<string, string>];

export interface EntityRules {
  /** By spawnclass. A name that ends in * is a prefix. */
  classes: Record<string, EntityClass>;
  guesses: ClassGuess[];
  /** The key that takes an entity out of each skill, in the order of SKILLS. */
  skillKeys: string[];
  /** The definitions of the player, in single player and in multiplayer, and any key of the world that names another. */
  playerNames: [string, string];
  playerKey?: string;
  /** Skins and scaled rotations change a prop's collision, and a missing .ase is tried as .lwo. */
  convertsAsDrawn: boolean;
  /** `\` in a model's name counts as `/`, and a moveable may be a box. */
  isLenient: boolean;
  /** Of several models of one name the last is found, and the world's name gives the world. */
  findsLastModel?: boolean;
  contentsKey?: string;
  /** A key that names an entity's collision model before `model` does. */
  modelKey?: string;
}

export const on = (key: string, contents: OwnContents) => ({ when: [{ key, is: 'on' } as Condition], contents });
export const off = (key: string, contents: OwnContents) => ({ when: [{ key, is: 'off' } as Condition], contents });

/** Gives each of several names, separated by spaces, the same class. */
export const named = (names: string, rule: EntityClass): Record<string, EntityClass> =>
  Object.fromEntries(names.split(/\s+/).map((name) => [name, rule]));

export const DEFAULT_CLASS: EntityClass = { contents: 'shape' };

export function classNamed({ classes }: EntityRules, spawnclass: string): EntityClass {
  if (Object.hasOwn(classes, spawnclass)) return classes[spawnclass];
  const prefix = Object.keys(classes).find((name) => name.endsWith('*') && spawnclass.startsWith(name.slice(0, -1)));
  return prefix ? classes[prefix] : DEFAULT_CLASS;
}
