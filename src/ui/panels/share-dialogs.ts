/** The two dialogs of the Share menu: saving a report, and naming a hosted copy of the viewer. */
import { X } from 'lucide';
import { counted, listed } from '../../analysis/explain/wording.ts';
import { messageOf } from '../../formats/input-error.ts';
import { isHull } from '../../level/level.ts';
import { MAX_NOTE } from '../../model/limits.ts';
import { button, type Child, fill, h } from '../dom.ts';
import { save } from '../export/export.ts';
import { isPublic, keepPublicAddress, publicAddress } from '../export/links.ts';
import { boxAroundProblem, makeReport } from '../export/report.ts';
import type { App } from '../state/app.ts';
import type { Session } from '../state/session.ts';
import { iconButton } from './icons.ts';

const MARGINS = [256, 512, 1024, 2048];

function dialogFor(app: App, name: Session['dialog'], title: string, ...children: Child[]): HTMLDialogElement {
  const header = h(
    'header',
    {},
    h('h2', { class: 'grow' }, title),
    iconButton(X, 'Close', () => dialog.close()),
  );
  const dialog = h('dialog', { class: 'panel form', 'aria-label': title }, header, ...children);
  dialog.addEventListener('close', () => app.session.dialog === name && app.update({ dialog: null }));
  app.watch(() => (app.session.dialog === name ? dialog.open || dialog.showModal() : dialog.close()));
  return dialog;
}

const sizeText = (bytes: number): string => `${(bytes / 1e6).toFixed(1)} MB`;

function givenAway({ level, view, session: { baseline, sweep } }: App, isPart: boolean): string[] {
  const props = level?.modelOrigins.slice(level.ownModels).some(({ source }) => source === 'cm' || source === 'mesh');
  const parts = [
    'the collision',
    props && 'the collision of the props',
    level?.map && 'the brushes and patches',
    level?.map && 'the entities with their keys',
    'the names of the materials',
    baseline && 'the version that it is compared with',
  ];
  const results = ['your view', view.route.length > 0 && 'the walk', 'the findings', sweep?.findings && 'the sweep'];
  const list = (all: unknown[]) =>
    listed(
      all.filter((one) => typeof one === 'string'),
      9,
    );
  return [
    `It gives away ${list(parts)}, ${isPart ? 'as far as they touch that part. A brush or prop that touches it is kept whole, and findings that reach beyond it are left out' : 'for the whole level'}. It also holds ${list(results)}.`,
    "It holds none of your folders' names, and no textures, scripts or other files of the game.",
  ];
}

export function reportDialog(app: App): HTMLElement {
  const note = h('textarea', {
    rows: 3,
    maxlength: MAX_NOTE,
    autofocus: '',
    placeholder: 'What should the receiver look at?',
  });
  const part = h(
    'select',
    { 'aria-label': 'Keep' },
    h('option', { value: 0 }, 'The whole level'),
    ...MARGINS.map((margin) =>
      h('option', { value: margin }, `Only what is within ${counted(margin, 'unit')} of the problem`),
    ),
  );
  const [margin, about, size] = [app.own(0), h('div', { class: 'body' }), h('span', { class: 'grow', role: 'status' })];
  part.addEventListener('change', () => margin(Number(part.value)));
  let latest = new AbortController();
  async function make(): Promise<Blob | undefined> {
    latest.abort();
    latest = new AbortController();
    const { signal } = latest;
    size.textContent = 'Working out its size…';
    try {
      const report = await makeReport(app, note.value, margin() ? boxAroundProblem(app, margin()) : undefined, signal);
      size.textContent = `One .html file of ${sizeText(report.size)}`;
      return report;
    } catch (error) {
      if (!signal.aborted) size.textContent = messageOf(error);
    }
  }
  async function saveReport(): Promise<void> {
    const report = await make();
    if (!report) return;
    save(app, report, '-report.html');
    app.update({ dialog: null });
    app.flash(`The report is saved (${sizeText(report.size)}). It opens by a double click.`);
  }
  const saveButton = button('Save the report', saveReport, { class: 'primary' });
  app.when(
    () => app.session.dialog === 'report' && [margin(), app.session.findings, app.session.sweep?.findings],
    () => {
      if (app.session.dialog !== 'report') return latest.abort();
      part.disabled = !app.level || isHull(app.level);
      if (part.disabled && margin() > 0) part.value = `${margin(0)}`;
      saveButton.disabled = !app.session.findings;
      fill(about, ...givenAway(app, margin() > 0).map((text) => h('p', { class: 'quiet' }, text)));
      void make();
    },
  );
  return dialogFor(
    app,
    'report',
    'Save a report',
    h(
      'p',
      {},
      'A report is the whole viewer with this level in it. It opens in a browser, with nothing installed and no network.',
    ),
    h('label', {}, 'Note', note),
    h('label', {}, 'Keep', part),
    about,
    h('div', { class: 'line-up' }, size, saveButton),
  );
}

export function publicAddressDialog(app: App): HTMLElement {
  const field = h('input', {
    type: 'url',
    value: publicAddress(),
    autofocus: '',
    placeholder: 'https://NAME.github.io/cm-viewer/',
  });
  const fault = h('span', { class: 'grow warning', 'aria-live': 'polite' });
  function keep(): void {
    const address = field.value.trim().replace(/#.*/s, '');
    const isSound = address === '' || isPublic(address);
    fault.textContent = isSound ? '' : 'Expected an http or https address that other machines can reach.';
    if (!isSound) return;
    keepPublicAddress(address && new URL(address).href);
    app.update({ dialog: null });
  }
  field.addEventListener('keydown', ({ key }) => key === 'Enter' && keep());
  return dialogFor(
    app,
    'public address',
    'The address for links',
    h(
      'p',
      {},
      'If a copy of the viewer is hosted somewhere, links to examples, to small files and to files on the web can point there. Leave this empty to use the address of this page.',
    ),
    h('label', {}, 'Public address', field),
    h('div', { class: 'line-up' }, fault, button('Use it', keep, { class: 'primary' })),
  );
}
