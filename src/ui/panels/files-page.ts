import { Crosshair, GitCompare } from 'lucide';
import { guessesOf } from '../../analysis/explain/guesses.ts';
import { buildText, counted, listed } from '../../analysis/explain/wording.ts';
import type { Source } from '../../files/source.ts';
import { messageOf } from '../../formats/input-error.ts';
import { baseName, folderOf } from '../../formats/names.ts';
import { type Level, mapVerdict } from '../../level/level.ts';
import type { Remark } from '../../model/remark.ts';
import { button, type Child, factList, h } from '../dom.ts';
import type { LevelController } from '../open/controller.ts';
import type { SideLevels } from '../open/side-levels.ts';
import { fileButton, NOTHING_USABLE } from '../sources/drop.ts';
import { canKeepFolders, chooseFolder, forgetFolder, keptFolder } from '../sources/game-folder.ts';
import type { App } from '../state/app.ts';
import type { Loaded } from '../state/session.ts';
import type { Page, Row } from './row-list.ts';

const ADD_FOLDER = "Add the game's folder";

/** The game's own files: buttons to add them, and to take each away again. */
function baseControls(app: App, controller: LevelController): () => Child[] {
  let kept: Awaited<ReturnType<typeof keptFolder>> = null;
  const refresh = () => app.update({ bases: controller.bases.labels });
  function add(sources: Source[] | null): void {
    if (sources?.length === 0) app.update({ error: NOTHING_USABLE });
    if (!sources?.length) return;
    controller.bases.add(sources);
    refresh();
  }
  const addFrom = (reading: Promise<Source[] | null>) =>
    reading.then(add, (error) => app.update({ error: `The folder could not be read: ${messageOf(error)}` }));
  function remove(label: string): void {
    controller.bases.remove(label);
    if (!kept || kept.name === label) void forgetFolder();
    if (kept?.name === label) kept = null;
    refresh();
  }
  void keptFolder().then((folder) => {
    kept = folder;
    app.update({
      bases: controller.bases.labels,
      keptBase: folder && { name: folder.name, add: () => addFrom(folder.read()) },
    });
  });
  // The picker that remembers refuses system folders such as Program Files. The plain dialog takes any.
  const plain = fileButton(canKeepFolders ? '…for this visit' : ADD_FOLDER, add, (error) => app.update({ error }));
  plain.title = 'For this visit only. This also reaches folders under Program Files';
  const archives = fileButton('…or archives', add);
  return () => [
    h(
      'div',
      { class: 'line-up' },
      canKeepFolders && button(ADD_FOLDER, () => addFrom(chooseFolder())),
      plain,
      archives,
    ),
    kept &&
      !app.session.bases.includes(kept.name) &&
      button(`Use ${kept.name} again`, () => app.session.keptBase?.add()),
    ...app.session.bases.map((label) =>
      h(
        'div',
        { class: 'line-up' },
        h('span', { class: 'grow' }, `Game files: ${label}`),
        button('×', () => remove(label), { 'aria-label': `Remove ${label}` }),
      ),
    ),
  ];
}

function summary(level: Level): Child[] {
  const materialFiles = new Set(level.declarations.flatMap((declaration) => declaration?.file ?? []));
  const props = level.modelOrigins
    .slice(level.ownModels)
    .filter(({ source, hullOf }) => hullOf === undefined && (source === 'cm' || source === 'mesh'));
  const order = level.searchOrder.map(({ label, why }) => h('li', {}, `${label} (${why})`));
  return [
    factList(
      !level.build && ['version', level.version],
      ['CRC', level.crc],
      ['.map', level.map ? `${baseName(level.map.path)}, ${level.build ? 'built' : mapVerdict(level)}` : 'none'],
      ['.mtr', counted(materialFiles.size, 'file')],
      ['props', counted(props.length, 'hull')],
    ),
    level.build && h('p', { class: 'quiet' }, `It was ${buildText(level.build, 12)}.`),
    !level.settings.game && h('p', { class: 'quiet' }, `The game is guessed from the file: ${level.guess.reason}.`),
    h('p', { class: 'quiet' }, 'Files are sought in this order:'),
    h('ol', { class: 'order', 'aria-label': 'Search order' }, ...order),
  ];
}

export function filesPage(app: App, controller: LevelController, sideLevels: SideLevels): Page {
  const bases = baseControls(app, controller);

  function choiceRow({ path, size, kind }: Loaded['choices'][number]): Row {
    const isCurrent = path === app.level?.path;
    const compare = () => {
      app.set({ tab: 'changes' });
      void sideLevels.compareWith(path);
    };
    const isShape = kind === 'hull' || kind === 'mesh' || (kind === 'level without map' && size < 16_384);
    return {
      key: path,
      name: path,
      title: baseName(path),
      detail: [`${Math.ceil(size / 1024)} kB`, folderOf(path)].filter(Boolean).join(' · '),
      isCurrent,
      choose: () => isCurrent || controller.openEntry(path),
      toggles: [
        isShape && {
          label: 'probe',
          shape: Crosshair,
          hint: "Make it the probe's shape",
          isOn: app.view.shape === 'hull' && app.view.hull === path,
          flip: () => sideLevels.useHull(path).then((isUsed) => isUsed && app.set({ shape: 'hull' })),
        },
        !isCurrent && {
          label: 'compare',
          shape: GitCompare,
          hint: 'Compare the open file with this one',
          isOn: false,
          flip: compare,
        },
      ],
    };
  }

  const usedRow = ({ path, hides }: Level['filesInUse'][number]): Row => ({
    key: `used ${path}`,
    name: path,
    title: `in use: ${baseName(path)}`,
    detail: [folderOf(path), hides.length > 0 && `hides ${listed(hides)}`].filter(Boolean).join(' · '),
    isFaded: true,
    choose: () => app.note(`${path} is in use.${hides.length > 0 ? ` It hides ${listed(hides)}.` : ''}`),
  });

  const remarkRow = ({ file, line, message }: Remark, i: number): Row => ({
    key: `remark ${i}`,
    name: file,
    title: `${baseName(file)}, line ${line}`,
    detail: message,
    choose: () => app.note(`${file}, line ${line}: ${message}`),
  });

  return {
    head() {
      const { level } = app;
      return [...bases(), ...(level ? summary(level) : [])];
    },
    rows() {
      const { level, choices = [] } = app.session.loaded ?? {};
      const used =
        level?.filesInUse
          .filter(({ hides }, i) => i > 0 || hides.length > 0)
          .toSorted((a, b) => b.hides.length - a.hides.length) ?? [];
      const isFirst = ({ isGiven, kind }: Loaded['choices'][number]) => isGiven && kind !== 'mesh';
      return [
        ...choices.filter(isFirst).map(choiceRow),
        ...(level ? [...level.remarks, ...guessesOf(level)] : []).map(remarkRow),
        ...used.map(usedRow),
        ...choices.filter((choice) => !isFirst(choice)).map(choiceRow),
      ];
    },
  };
}
