/** The commands that have no key: those of the two menus, and those that only the command field lists. */

import { baseName } from '../../formats/names.ts';
import { SKILLS } from '../../games/entity-class.ts';
import { GAME_IDS } from '../../games/game.ts';
import { GAMES } from '../../games/games.ts';
import { hasOnlyEntities } from '../../level/level.ts';
import { COLOUR_MODES } from '../../render/palette.ts';
import { copyFindings, saveBuild, saveGltf } from '../export/export.ts';
import { copyAnswer, savePng } from '../export/forum.ts';
import { linkOf } from '../export/links.ts';
import { savePointFile, saveWalks } from '../export/walk-files.ts';
import type { Command, Commands } from '../input/commands.ts';
import { beginExport } from '../input/entity-actions.ts';
import type { LevelController } from '../open/controller.ts';
import type { Scene } from '../scene/scene.ts';
import { FIXTURES } from '../sources/fixtures.ts';
import { forgetRecent } from '../sources/recent.ts';
import type { App } from '../state/app.ts';
import { writeLink } from '../state/link.ts';
import { EXTRAS, LAYERS, QUERIES, SHAPES, TABS, viewForNewLevel } from '../state/view-state.ts';
import { showLeaks } from './finding-card.ts';
import { LAYER_TITLES, TAB_TITLES } from './titles.ts';
import { openTour, TOURS } from './tours.ts';

/** Commands under their headings. */
export type Menu = Record<string, Command[]>;

const command = (does: string, run: () => unknown, also?: string): Command => ({ key: '', does, run, also });

export function fileMenu(app: App, controller: LevelController, pick: Record<'files' | 'folder', () => void>): Menu {
  const { recent } = app.session;
  const forget = () => forgetRecent().then(() => app.update({ recent: [] }));
  return {
    '': [
      command('Open files…', pick.files),
      command('Open a folder…', pick.folder),
      command("The game's folder, and the files in use", () => app.set({ tab: 'files' }), 'add base pk4'),
      command('Compare with another version…', () => app.set({ tab: 'changes' }), 'diff changes'),
    ],
    'Recent files, kept in this browser': [
      ...recent.map(({ origin }) =>
        command(
          baseName(origin.entry ?? origin.files[0]),
          () => controller.openLink(writeLink({ ...viewForNewLevel(app.view), ...origin })),
          'open recent',
        ),
      ),
      ...(recent.length > 0 ? [command('Clear the recent files', forget, 'forget')] : []),
    ],
    Examples: TOURS.map(({ title }, i) => command(title, () => openTour(app, controller, i), 'example tour')),
    'Example files': [...FIXTURES].map(([name, { about }]) =>
      command(`${name}: ${about}`, () => controller.openFixture(name), 'open the example'),
    ),
  };
}

const LINK_TITLES = {
  anyone: 'A link',
  'with files': 'A link, for someone who has the files',
  here: 'A link, which works only on this machine',
};

export function shareMenu(app: App, scene: Scene, controller: LevelController, commands: Commands): Menu {
  const save = (does: string, run: () => unknown) => command(does, run, 'share export');
  const canBuild = app.level?.map && !app.level.map.foreign && !hasOnlyEntities(app.level) && !controller.files.report;
  return {
    'Send it to someone': [save('Save a report…', () => app.update({ dialog: 'report' }))],
    [LINK_TITLES[linkOf(app).reach]]: [
      commands.link,
      save('Set the address for links…', () => app.update({ dialog: 'public address' })),
    ],
    'For a forum post': [
      save('Copy the answer as Markdown', () => copyAnswer(app)),
      save('Copy the findings as Markdown', () => copyFindings(app)),
      commands.position,
      save('Save the picture as PNG', () => savePng(app, scene)),
    ],
    Files: [
      save('Save the visible geometry as glTF', () => saveGltf(app, scene)),
      save('Save the selection as a hull…', () => beginExport(app)),
      ...(canBuild ? [save('Save the whole build as .cm', () => saveBuild(app, controller))] : []),
      ...(app.view.route.length > 0
        ? [save('Save the walk', () => saveWalks(app)), save('Save the walk as a point file', () => savePointFile(app))]
        : []),
    ],
  };
}

export const settingCommands = (app: App): Command[] => [
  command('Show the leaks', () => showLeaks(app), 'sealed void'),
  ...QUERIES.map((query) => command(`Probe query: ${query}`, () => app.set({ query }))),
  ...SHAPES.filter((shape) => shape !== 'entity').map((shape) =>
    command(`Probe shape: ${shape}`, () => app.set({ shape })),
  ),
  ...SKILLS.map((skill) => command(`Skill: ${skill}`, () => app.set({ skill }))),
  command('Multiplayer, on or off', () => app.set({ isMultiplayer: !app.view.isMultiplayer })),
  ...GAME_IDS.map((game) => command(`Game: ${GAMES[game].title}`, () => app.set({ game }))),
  ...[...LAYERS, ...EXTRAS].map((layer) =>
    command(
      `${app.shows(layer) ? 'Hide' : 'Show'} ${LAYER_TITLES[layer].toLowerCase()}`,
      () => app.toggle(layer),
      'layer',
    ),
  ),
  ...COLOUR_MODES.map((colour) => command(`Colour by ${colour}`, () => app.set({ colour }), 'color')),
  ...TABS.map((tab) => command(`Show the list: ${TAB_TITLES[tab]}`, () => app.set({ tab }), 'tab')),
];
