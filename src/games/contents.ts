import type { Game } from './game.ts';

export const SOLID = 1;
export const OPAQUE = 2;
export const WATER = 4;
export const TRIGGER = 0x1000;

export function bitNamed(game: Game, name: string): number {
  const bit = name ? game.bits.indexOf(name) : -1;
  return bit < 0 ? 0 : 1 << bit;
}

const wordsOf = (text: string): string[] => text.split(',').map((word) => word.trim().toLowerCase());

export const isContentsNumber = (text: string): boolean => /^-?\d+$/.test(text);

/** One spelling for a comma list, whatever its order and case. */
export const sortedWords = (text: string): string =>
  text
    .toLowerCase()
    .split(/\s*,\s*/)
    .sort()
    .join();

/** Reads a comma list of bit names, or a number. Unknown words add nothing, as in the engine. */
export function parseContents(game: Game, text: string, dropped: string[] = []): number {
  if (isContentsNumber(text)) return Number(text) | 0;
  return wordsOf(text).reduce((bits, word) => (dropped.includes(word) ? bits : bits | bitNamed(game, word)), 0);
}

/** The contents that the game's loader gives a brush. */
export const brushContents = (game: Game, text: string): number => parseContents(game, text, game.notInFiles);

export function contentsWords(game: Game, contents: number): string[] {
  const words: string[] = [];
  for (let bit = 0; bit < 32; bit++) {
    if (contents & (1 << bit)) words.push(game.bits[bit] || `bit ${bit}`);
  }
  return words;
}

export const contentsText = (game: Game, contents: number): string =>
  contents === -1 ? 'everything' : contentsWords(game, contents).join(', ') || 'none';

export function stockContents(game: Game, material: string): number | undefined {
  let text = game.stock.get(material);
  if (text === undefined && /^textures\/(common|editor)\//.test(material)) {
    text = [...game.stock].find(([name]) => name.endsWith('*') && material.startsWith(name.slice(0, -1)))?.[1];
  }
  return text === undefined ? undefined : parseContents(game, text);
}
