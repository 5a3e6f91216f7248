/** The part of the view that decides how a level loads. */
import type { Level, LevelSettings } from '../../level/level.ts';
import { FIXTURES } from '../sources/fixtures.ts';
import type { ViewState } from '../state/view-state.ts';

export function settingsOf({ game, skill, isMultiplayer, guesses, usesProc, fixture }: ViewState): LevelSettings {
  const example = FIXTURES.get(fixture ?? '');
  return { game: game ?? example?.game ?? null, skill, isMultiplayer, usesProc, guesses: guesses && !example?.isWhole };
}

export const hasSettingsOf = (level: Level, view: ViewState): boolean =>
  Object.entries(settingsOf(view)).every(([key, value]) => level.settings[key as keyof LevelSettings] === value);
