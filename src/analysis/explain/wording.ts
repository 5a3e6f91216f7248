/** How numbers and things are named to the user, the same everywhere. */

import { baseName } from '../../formats/names.ts';
import { contentsText, isContentsNumber, stockContents } from '../../games/contents.ts';
import type { Game } from '../../games/game.ts';
import type { Build, Level, Placement } from '../../level/level.ts';
import { SHAPE_MATERIAL } from '../../level/material-contents.ts';
import { brushesAt, type CollisionModel, LEAF, polygonsAt } from '../../model/collision-model.ts';
import { shortest, shortestAll } from '../../model/float32.ts';

/** `Intl` would do, but takes 20 ms to start. */
export const countText = (count: number): string => `${count}`.replace(/\B(?=(\d{3})+$)/g, ',');
const PLURALS: Record<string, string> = {
  brush: 'brushes',
  vertex: 'vertices',
  entity: 'entities',
  leaf: 'leaves',
  body: 'bodies',
};

export const counted = (count: number, noun: string): string =>
  `${countText(count)} ${count === 1 ? noun : (PLURALS[noun] ?? `${noun}s`)}`;

/** As the files write it: ( 1 2 3 ). */
export const vectorText = (numbers: ArrayLike<number>): string => `( ${shortestAll(numbers).join(' ')} )`;

/** A position to the nearest unit. */
export const placeText = (point: ArrayLike<number>): string => vectorText(Array.from(point, (x) => Math.round(x) + 0));

export function listed(items: (string | number)[], most = 6): string {
  if (items.length > most) return `${items.slice(0, most).join(', ')} and ${countText(items.length - most)} more`;
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items.at(-1)}` : items.join('');
}

export const materialOf = (level: Level, { model }: Placement, polygon: number): string =>
  level.materials[model.polygonMaterial[polygon]];

/** Words stay as the file has them, known to the game or not. A number is spelled out beside. */
export function brushContentsText(level: Level, game: Game, { model }: Placement, brush: number): string {
  const text = level.contentsTexts[model.brushText[brush]];
  return isContentsNumber(text) ? `${text}: ${contentsText(game, model.brushContents[brush])}` : text || 'none';
}

export const nodeText = ({ nodeAxis, nodePosition }: CollisionModel, node: number): string =>
  nodeAxis[node] === LEAF ? 'a leaf' : `splits at ${'xyz'[nodeAxis[node]]} = ${shortest(nodePosition[node])}`;

export const nodeHolds = (model: CollisionModel, node: number): string =>
  `${counted(polygonsAt(model, node).length, 'polygon')}, ${counted(brushesAt(model, node).length, 'brush')}`;

/** The world goes without saying. */
export const owner = (placement: Placement): string => (placement.index === 0 ? '' : ` of ${placement.name}`);

export function polygonText(level: Level, game: Game, placement: Placement, polygon: number): string {
  if (materialOf(level, placement, polygon) === SHAPE_MATERIAL) return `face ${polygon}${owner(placement)}`;
  const contents = contentsText(game, placement.model.polygonContents[polygon]);
  return `polygon ${polygon}${owner(placement)}, ${materialOf(level, placement, polygon)} (${contents})`;
}

export const brushText = (level: Level, game: Game, placement: Placement, brush: number): string =>
  `brush ${brush}${owner(placement)} (${brushContentsText(level, game, placement, brush)})`;

/** The stock materials are editors' tools that draw nothing, but for the few that show a view. */
export const isInvisible = (game: Game, material: string): boolean =>
  stockContents(game, material) !== undefined && !/mirror|gui|camera|liquid/.test(material);

/** "built with no .proc; 3 materials guessed: a, b and c" */
export function buildText({ from, proc, guessed, failure }: Build, most = 3): string {
  if (failure) return 'not built';
  const how = from === 'mesh' ? 'built' : proc ? `built with ${baseName(proc)}` : 'built with no .proc';
  return guessed.length > 0 ? `${how}; ${counted(guessed.length, 'material')} guessed: ${listed(guessed, most)}` : how;
}

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
