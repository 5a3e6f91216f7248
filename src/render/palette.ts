import { SOLID, TRIGGER, WATER } from '../games/contents.ts';

export type Rgb = [number, number, number];

export const rgb = (hex: number): Rgb => [(hex >> 16) / 255, ((hex >> 8) & 255) / 255, (hex & 255) / 255];
export const css = (colour: Rgb): string => `rgb(${colour.map((x) => Math.round(255 * x)).join(' ')})`;

export const BACKGROUND = 0x14171c;

export const COLOURS = {
  probe: rgb(0xffffff),
  beyond: rgb(0x8a93a0),
  hit: rgb(0xffb000),
  selection: rgb(0x2ee6ff),
  error: rgb(0xff7a66),
  start: rgb(0xc9d1db),
  /** A solid brush over the polygons, which its usual grey would wash out. */
  brushOverlay: rgb(0x4d5d78),
  /** Mixed into the faces of whatever collides by a render model. */
  prop: rgb(0xd9a35b),
  absent: rgb(0xffdca8),
  unreached: rgb(0xff8ad8),
  backFace: rgb(0x8a5cf5),
  outline: rgb(0x0b0d10),
  internalEdge: rgb(0xdfe8ff),
  walkable: rgb(0x4fa8d8),
  steep: rgb(0xe69f00),
  wall: rgb(0x868d98),
  cheap: rgb(0x2c4a7c),
  dear: rgb(0xffe945),
  added: rgb(0x3fb8ff),
  removed: rgb(0xff5a1f),
  changed: rgb(0xf0e442),
};

/** A sweep's places: one blue that is lighter for an easier way, and then those that a save has gained and lost. */
export const PLACE_COLOURS = [0x6cb8f5, 0x3d8ee8, 0x1c5fd1, 0x12337f, 0xffffff, 0x111111].map(rgb);

export const AXIS_COLOURS = [rgb(0xff6a3d), rgb(0x2fd49c), rgb(0x5a9bff)];

/** The trace cost at which the colour scale ends. */
export const DEAREST_COST = 120;

export const COLOUR_MODES = ['material', 'contents', 'normal', 'slope', 'cost'] as const;
export type ColourMode = (typeof COLOUR_MODES)[number];

/** The colours are Okabe and Ito's, which stay apart under the common kinds of colour blindness. */
export const CONTENTS_GROUPS = {
  solid: { title: 'Solid', colour: rgb(0x9aa3ad) },
  water: { title: 'Water', colour: rgb(0x56b4e9) },
  clip: { title: 'Clip', colour: rgb(0xd55e00) },
  playerclip: { title: 'Player clip', colour: rgb(0xcc79a7) },
  monsterclip: { title: 'Monster clip', colour: rgb(0x009e73) },
  trigger: { title: 'Trigger', colour: rgb(0xf0e442) },
  other: { title: 'Other contents', colour: rgb(0x0072b2) },
};

export type ContentsGroup = keyof typeof CONTENTS_GROUPS;

const PLAYER_CLIP = 8;
const MONSTER_CLIP = 16;

export function groupOf(contents: number): ContentsGroup {
  if (contents & SOLID) return 'solid';
  if (contents & WATER) return 'water';
  if (contents & PLAYER_CLIP) return contents & MONSTER_CLIP ? 'clip' : 'playerclip';
  if (contents & MONSTER_CLIP) return 'monsterclip';
  return contents & TRIGGER ? 'trigger' : 'other';
}

export const contentsColour = (contents: number): Rgb => CONTENTS_GROUPS[groupOf(contents)].colour;

/** Solid materials get a muted colour from their name, the same in every file. Volumes keep their contents' colour. */
export function materialColour(name: string, contents: number): Rgb {
  if (groupOf(contents) !== 'solid') return contentsColour(contents);
  let hash = 7;
  for (let i = 0; i < name.length; i++) hash = Math.imul(hash ^ name.charCodeAt(i), 0x9e3779b1) ^ (hash >>> 15);
  const hue = ((hash >>> 8) % 360) * (Math.PI / 180);
  const lightness = 0.55 + (hash & 7) * 0.016;
  return [0, 1, 2].map((k) => lightness + 0.022 * (k - 1) + 0.016 * Math.cos(hue - (k * 2 * Math.PI) / 3)) as Rgb;
}
