import { X } from 'lucide';
import { button, h } from '../dom.ts';
import type { Command } from '../input/commands.ts';
import { iconButton } from './icons.ts';

const GESTURES: Record<string, Record<string, string>> = {
  Camera: {
    Drag: 'Orbit about the point under the cursor',
    Wheel: 'Zoom toward it',
    'Middle drag': 'Pan; Shift and drag does too',
    'Right drag': 'Look',
    'W A S D, Q E': 'Fly; Shift is faster',
    'Arrows, + −': 'Orbit and zoom',
    'Ctrl+K': 'Go to something, or run any command by its name',
    Touch: 'One finger orbits; two pan and zoom',
  },
  Probe: {
    'Click, Enter': 'Trace from the camera, and select',
    'Shift click': 'Select only: why did this not stop it?',
    'Drag a ring': 'Move the start or end; Shift for height',
  },
  Walking: {
    'W A S D, mouse': 'Move and look; Shift runs',
    'Space, C': 'Jump, crouch; in The Dark Mod, hold Space to mantle',
    'E, Z': 'In The Dark Mod: mantle, creep',
    Paste: "Go to a getviewpos line, or to what one of the engine's warnings names",
  },
};

export function helpDialog(commands: Command[]): HTMLDialogElement {
  const section = (title: string, rows: string[][]) =>
    h(
      'section',
      {},
      h('h2', {}, title),
      h('dl', {}, ...rows.flatMap(([key, does]) => [h('dt', {}, h('kbd', {}, key)), h('dd', {}, does)])),
    );
  const sections = Object.entries(GESTURES).map(([title, rows]) => section(title, Object.entries(rows)));
  const guide = h('div', { tabindex: 0, role: 'region', 'aria-label': 'Guide' }, 'Loading the guide…');
  const keys = h(
    'div',
    { tabindex: 0, role: 'region', 'aria-label': 'Keys' },
    ...sections,
    section(
      'Keys',
      commands.map(({ key, does }) => [key, does]),
    ),
  );
  const choices = [guide, keys].map((page) => button(page.getAttribute('aria-label'), () => show(page)));
  function show(chosen: HTMLElement): void {
    for (const [i, page] of [guide, keys].entries()) {
      page.hidden = page !== chosen;
      choices[i].ariaPressed = String(page === chosen);
    }
  }
  show(guide);
  const header = h(
    'header',
    {},
    h('div', { class: 'choices' }, ...choices),
    iconButton(X, 'Close', () => dialog.close()),
  );
  const dialog = h('dialog', { class: 'panel help', 'aria-label': 'Help' }, header, guide, keys);
  dialog.addEventListener(
    'focusin',
    () =>
      import('./guide.ts').then(
        ({ showGuide }) => showGuide(guide),
        () => show(keys),
      ),
    { once: true },
  );
  return dialog;
}
