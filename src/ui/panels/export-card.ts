/** Saves a model, or some brushes, as a hull: with the game's verdict first, and a repair where that is bad. */
import { counted, listed } from '../../analysis/explain/wording.ts';
import { baseName, stemOf } from '../../formats/names.ts';
import type { Repair } from '../../level/hull-export.ts';
import { polygonCount, type Vec3 } from '../../model/collision-model.ts';
import { button, cardHeader, fill, h, textField } from '../dom.ts';
import { saveAs } from '../export/export.ts';
import type { App } from '../state/app.ts';
import { readNumbers, writeNumbers } from '../state/link.ts';
import type { Exporting } from '../state/session.ts';

const REPAIR_WORDS: Record<Repair, string> = { weld: 'Weld the seam', convex: 'Fit a convex hull' };

export function exportCard(app: App): HTMLElement {
  const card = h('section', { class: 'panel card wide', 'aria-label': 'Export' });
  app.watch(
    () => [app.session.exporting, app.session.exported],
    () => {
      const { exporting, exported } = app.session;
      card.hidden = !exporting;
      if (!exporting) return;
      const { from, name, origin, repair } = exporting;
      const change = (patch: Partial<Exporting>) => app.update({ exporting: { ...exporting, ...patch }, error: null });
      function setOrigin(text: string): void {
        const point = readNumbers(text, 3) as Vec3 | undefined;
        if (point) change({ origin: point, pose: { origin: point, axis: null } });
        else app.update({ error: `Expected 3 numbers for the hull's origin, found "${text}".` });
      }
      const hull = typeof exported === 'string' ? null : exported;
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
        disabled: hull ? undefined : '',
      });
      fill(
        card,
        cardHeader('Save as a hull', () => app.update({ exporting: null })),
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
        h('p', { class: hull?.reason === 'ok' ? 'verdict' : 'quirk' }, verdict),
        h(
          'div',
          { class: 'line-up' },
          save,
          ...(repair || (hull && hull.reason !== 'ok') ? [repairButton('weld'), repairButton('convex')] : []),
        ),
      );
    },
  );
  return card;
}
