import { counted } from '../../analysis/explain/wording.ts';
import { baseName } from '../../formats/names.ts';
import { mapVerdict } from '../../level/level.ts';
import { factList, h } from '../dom.ts';
import type { Opener } from '../files/opener.ts';
import type { App } from '../state/app.ts';
import type { Page, Row } from './row-list.ts';

export function filesPage(app: App, opener: Opener): Page {
  function choiceRow({ path, size }: { path: string; size: number }): Row {
    const isCurrent = path === app.level?.path;
    const compare = () => {
      app.set({ tab: 'changes' });
      void opener.compareWith(path);
    };
    return {
      key: path,
      name: path,
      title: baseName(path),
      detail: [`${Math.ceil(size / 1024)} kB`, path.slice(0, -baseName(path).length)].filter(Boolean).join(' · '),
      isCurrent,
      choose: () => isCurrent || opener.openChoice(path),
      toggles: [
        !isCurrent && { label: 'compare', hint: 'Compare the open file with this one', isOn: false, flip: compare },
      ],
    };
  }

  return {
    inputs: () => [app.session.loaded],
    head() {
      const { level } = app;
      if (!level) return [];
      const materialFiles = new Set(level.declarations.flatMap((declaration) => declaration?.file ?? []));
      return [
        factList(
          ['version', level.version],
          ['CRC', level.crc],
          ['.map', level.map ? `${baseName(level.map.path)}, ${mapVerdict(level)}` : 'none'],
          ['.mtr', counted(materialFiles.size, 'file')],
          ['props', counted(level.models.length - level.ownModels, 'hull')],
        ),
        h('p', { class: 'quiet' }, `The game is guessed from the file: ${level.guess.reason}.`),
        ...level.warnings.slice(0, 5).map((warning) => h('p', { class: 'quiet' }, `Left out: ${warning}`)),
      ];
    },
    rows: () => app.session.loaded?.choices.map(choiceRow) ?? [],
  };
}
