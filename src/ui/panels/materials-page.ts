import { EyeOff, Focus } from 'lucide';
import { counted } from '../../analysis/explain/wording.ts';
import { bitNamed, contentsText, contentsWords, isContentsNumber, parseContents } from '../../games/contents.ts';
import type { Element, Level } from '../../level/level.ts';
import type { MaterialContents } from '../../level/material-contents.ts';
import { materialColour } from '../../render/palette.ts';
import { button, type Child, h } from '../dom.ts';
import { frameElements } from '../scene/framing.ts';
import type { App } from '../state/app.ts';
import { memo } from '../state/signals.ts';
import { toggled } from '../state/view-state.ts';
import { type Card, cardHeader, simpleCard } from './card.ts';
import type { Page, Row } from './row-list.ts';

export const SOURCE_WORDS: Record<MaterialContents['source'], string> = {
  engine: "the engine's own",
  table: 'the given table',
  override: 'your override',
  mtr: '.mtr',
  stock: 'stock table',
  inferred: 'inferred from brushes',
  default: 'assumed',
};

function polygonsByMaterial(level: Level): Element[][] {
  const lists = level.materials.map((): Element[] => []);
  for (const {
    index: model,
    model: { polygonMaterial },
  } of level.placements) {
    for (const [index, material] of polygonMaterial.entries()) lists[material].push({ model, kind: 'polygon', index });
  }
  return lists;
}

function override(app: App, name: string, text: string): void {
  const others = app.view.overrides.filter(([other]) => other !== name);
  const words = text
    .toLowerCase()
    .split(/[\s,]+/)
    .filter(Boolean);
  const unknown = words.find((word) => word !== 'none' && !isContentsNumber(word) && !bitNamed(app.game, word));
  if (unknown) {
    app.update({
      error: `Expected contents of ${app.game.title} (none, ${contentsWords(app.game, 0xffff).join(', ')}…), found "${unknown}".`,
    });
    return;
  }
  const contents = words.reduce((bits, word) => bits | parseContents(app.game, word), 0);
  app.update({ error: null });
  app.set({ overrides: words.length > 0 ? [...others, [name, contents]] : others });
}

function editor(app: App, level: Level, material: number, { contents, source }: MaterialContents): Child[] {
  const name = level.materials[material];
  const declaration = level.declarations[material];
  const value = source === 'override' ? contentsText(app.game, contents) : '';
  const input = h('input', {
    type: 'text',
    value,
    placeholder: 'Override, such as: water',
    'aria-label': `Override the contents of ${name}`,
    'data-key': 'override',
  });
  input.addEventListener('change', () => override(app, name, input.value));
  const origin =
    source === 'mtr' && declaration ? `${declaration.file}, line ${declaration.line}` : SOURCE_WORDS[source];
  return [
    h(
      'p',
      { class: 'quiet' },
      `${counted(app.session.lit?.elements.length ?? 0, 'polygon')}. Contents: ${contentsText(app.game, contents)} (${origin}).`,
    ),
    input,
    source === 'override' && button('Remove the override', () => override(app, name, '')),
  ];
}

/** The material that is lit, with a field to override its contents. */
export function materialCard(app: App): Card {
  const subject = () => /^material (.*)/s.exec(app.session.lit?.key ?? '')?.[1];
  return simpleCard(app, { name: 'Material', subject, summary: () => ['Material', subject()] }, () => {
    const material = app.level?.materials.indexOf(subject() ?? '') ?? -1;
    if (!app.level || material < 0) return [];
    const header = cardHeader('Material', 'Close the material', () => app.update({ lit: null }));
    return [header, h('h2', {}, subject()), ...editor(app, app.level, material, app.materials()[material])];
  });
}

export function materialsPage(app: App): Page {
  const users = memo(() => (app.level ? polygonsByMaterial(app.level) : []));

  function materialRow(level: Level, resolved: MaterialContents, material: number): Row {
    const name = level.materials[material];
    const { hiddenMaterials, soloMaterial } = app.view;
    const key = `material ${name}`;
    const isCurrent = app.session.lit?.key === key;
    return {
      key,
      name,
      title: name.replace(/^textures\//, ''),
      detail: `${contentsText(app.game, resolved.contents)} · ${SOURCE_WORDS[resolved.source]}`,
      colour: materialColour(name, resolved.contents),
      isCurrent,
      isFaded: hiddenMaterials.includes(name),
      choose() {
        app.update({ lit: isCurrent ? null : { key, elements: users()[material] } });
        if (!isCurrent) frameElements(app, users()[material]);
      },
      toggles: [
        {
          label: 'hide',
          shape: EyeOff,
          hint: 'Hide it. It still collides',
          isOn: hiddenMaterials.includes(name),
          flip: () => app.set({ hiddenMaterials: toggled(hiddenMaterials, name) }),
        },
        {
          label: 'solo',
          shape: Focus,
          hint: 'Show it alone',
          isOn: soloMaterial === name,
          flip: () => app.set({ soloMaterial: soloMaterial === name ? null : name }),
        },
      ],
    };
  }

  return {
    head: () => [
      app.view.hiddenMaterials.length > 0 && button('Show all materials', () => app.set({ hiddenMaterials: [] })),
    ],
    rows() {
      const { level } = app;
      const rows = level ? app.materials().map((resolved, i) => materialRow(level, resolved, i)) : [];
      return rows.sort((a, b) => (a.key < b.key ? -1 : 1));
    },
  };
}
