/** The models that ship with the viewer, by the name that links know them by. */
export const FIXTURES = new Map([
  ['cistern', { about: 'a level to walk', files: ['cistern.cm', 'cistern.map', 'cistern.mtr'] }],
  ['crate', { about: 'a good hull', files: ['crate.cm'] }],
  ['open_crate', { about: 'a corner not welded', files: ['open_crate.cm'] }],
  ['barrel', { about: 'too many edges', files: ['barrel.cm'] }],
  ['ramp_q4', { about: 'Quake 4 grammar', files: ['ramp_q4.cm'] }],
]);

export const DEFAULT_FIXTURE = 'cistern';

export function fixtureAddresses(name: string): string[] {
  const fixture = FIXTURES.get(name);
  if (!fixture) throw new Error(`There is no fixture called "${name}". There are ${[...FIXTURES.keys()].join(', ')}.`);
  return fixture.files.map((file) => `fixtures/${file}`);
}
