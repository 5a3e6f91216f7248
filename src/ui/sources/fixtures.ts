/** The models that ship with the viewer, by the name that links know them by. */

import type { GameId } from '../../games/game.ts';

interface Fixture {
  about: string;
  files: string[];
  /** Its files are all that its game has, so nothing need be guessed. */
  isWhole?: boolean;
  /** Its game, where its files do not tell. */
  game?: GameId;
}

const YARD =
  'maps/yard.cm maps/yard.map def/yard.def materials/yard.mtr models/yard/archway.lwo models/yard/crate.lwo models/yard/table.ase';

export const FIXTURES = new Map<string, Fixture>([
  ['cistern', { about: 'a level to walk', files: ['cistern.cm', 'cistern.map', 'cistern.mtr'] }],
  [
    'yard',
    { about: 'props, doors and entity rules', files: YARD.split(' ').map((path) => `yard/${path}`), isWhole: true },
  ],
  ['baths', { about: 'water, ladders and a slick floor', files: ['baths.cm', 'baths.map', 'cistern.mtr'] }],
  ['ledges', { about: 'mantling in The Dark Mod', files: ['ledges.cm', 'ledges.map', 'cistern.mtr'], game: 'darkmod' }],
  ['pitfalls', { about: 'faults for the sweep to find', files: ['pitfalls.map', 'cistern.mtr'] }],
  ['crate', { about: 'a good hull', files: ['crate.cm'] }],
  ['open_crate', { about: 'a corner not welded', files: ['open_crate.cm'] }],
  ['barrel', { about: 'too many edges', files: ['barrel.cm'] }],
  ['ramp_q4', { about: 'Quake 4 grammar', files: ['ramp_q4.cm'] }],
]);

export const isOpenFixture = (name: string | null): boolean => ['yard', 'baths', 'ledges'].includes(name ?? '');
export const OPEN_FIXTURE = 'This example is open to the void on purpose, and was never meant to be sealed.';

export const DEFAULT_FIXTURE = 'cistern';

export function fixtureFiles(name: string): string[] {
  const fixture = FIXTURES.get(name);
  if (!fixture) throw new Error(`There is no fixture called "${name}". There are ${[...FIXTURES.keys()].join(', ')}.`);
  return fixture.files;
}
