/** Saves a model, or some brushes, as a hull: with the game's verdict first, and a repair where that is bad. */

import { counted, listed } from '../../analysis/explain/wording.ts';
import { baseName, stemOf } from '../../formats/names.ts';
import type { Repair } from '../../level/hull-export.ts';
import { polygonCount, type Vec3 } from '../../model/collision-model.ts';
import { button, h, textField } from '../dom.ts';
import { saveAs } from '../export/export.ts';
import type { App } from '../state/app.ts';
import { readNumbers, writeNumbers } from '../state/link.ts';
import type { Exporting } from '../state/session.ts';
import { type Card, cardHeader, simpleCard } from './card.ts';

const REPAIR_WORDS: Record<Repair, string> = { weld: 'Weld the seam', convex: 'Fit a convex hull' };

const OTHER_GRAMMAR =
  'The file is written in the grammar of Doom 3, version 1.00. Quake 4 expects version 3, and will pass it over.';

export function exportCard(app: App): Card {
  const subject = () => app.session.exporting !== null;
  return simpleCard(app, { name: 'Export', subject, summary: () => ['Save as a hull'] }, () => {
    const { exporting, exported } = app.session;
    if (!exporting) return [];
    const { from, name, origin, awaitsOrigin } = exporting;
    const change = (patch: Partial<Exporting>) => app.update({ exporting: { ...exporting, ...patch }, error: null });
    function setOrigin(text: string): void {
      const point = readNumbers(text, 3) as Vec3 | undefined;
      if (point) change({ origin: point, pose: { origin: point, axis: null } });
      else app.update({ error: `Expected 3 numbers for the hull's origin, found "${text}".` });
    }
    const hull = typeof exported === 'string' ? null : exported;
    const repair = hull?.repair ?? exporting.repair;
    const fileName = `${baseName(stemOf(name))}.cm`;
    const verdict = hull
      ? `As a moveable in ${app.game.title}: ${hull.reason}. ${counted(polygonCount(hull.file.models[0]), 'polygon')}. The game looks for it at ${stemOf(name)}.cm.`
      : exported
        ? `No hull: ${exported}.`
        : 'Building…';
    const repairButton = (kind: Repair) =>
      button(REPAIR_WORDS[kind], () => change({ repair: repair === kind ? undefined : kind }), {
        'aria-pressed': repair === kind,
        'data-key': kind,
      });
    const save = button(`Save ${fileName}`, () => hull && saveAs(fileName, hull.bytes), {
      class: 'primary',
      disabled: hull ? undefined : '',
    });
    return [
      cardHeader('Save as a hull', 'Close the export', () => app.update({ exporting: null })),
      h(
        'h2',
        {},
        !hull
          ? exported
            ? 'There is no hull'
            : 'Building…'
          : hull.reason === 'ok'
            ? 'This hull loads'
            : 'This hull does not load',
      ),
      'primitives' in from &&
        h(
          'p',
          { class: 'quiet' },
          `Primitives ${listed(
            from.primitives.map(({ primitive }) => primitive),
            12,
          )}. Click a brush to add it or take it away.`,
        ),
      textField('Model', name, (text) => change({ name: text.trim() })),
      origin && textField('Origin', writeNumbers(origin, ' '), setOrigin),
      origin &&
        h(
          'div',
          {},
          button(
            awaitsOrigin ? 'Click a point in the view' : 'Choose the origin by a click',
            () => change({ awaitsOrigin: !awaitsOrigin }),
            { 'aria-pressed': Boolean(awaitsOrigin), 'data-key': 'origin' },
          ),
        ),
      app.game.id === 'quake4' && h('p', { class: 'quirk' }, OTHER_GRAMMAR),
      h('p', { class: hull?.reason === 'ok' ? 'verdict' : 'quirk' }, verdict),
      h(
        'div',
        { class: 'line-up' },
        save,
        ...(repair || (hull && hull.reason !== 'ok') ? [repairButton('weld'), repairButton('convex')] : []),
      ),
    ];
  });
}
