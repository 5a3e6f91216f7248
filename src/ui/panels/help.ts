import { button, h } from '../dom.ts';
import type { Command } from '../input/commands.ts';

const GESTURES: Record<string, Record<string, string>> = {
  Camera: {
    Drag: 'Orbit about the point under the cursor',
    Wheel: 'Zoom toward it',
    'Middle drag': 'Pan; Shift and drag does too',
    'Right drag': 'Look',
    'W A S D, Q E': 'Fly; Shift is faster',
    'Arrows, + −': 'Orbit and zoom',
    'Ctrl+K': 'Every command, by name',
    Touch: 'One finger orbits; two pan and zoom',
  },
  Probe: {
    'Click, Enter': 'Trace from the camera, and select',
    'Shift click': 'Select only: why did this not stop it?',
    'Drag a ring': 'Move the start or end; Shift for height',
  },
  Walking: {
    'W A S D, mouse': 'Move and look; Shift runs',
    'Space, C': 'Jump, crouch',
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
  const dialog = h(
    'dialog',
    { class: 'panel', 'aria-label': 'Keys' },
    h(
      'div',
      { class: 'keys' },
      ...sections,
      section(
        'Keys',
        commands.map(({ key, does }) => [key, does]),
      ),
    ),
    button('Close', () => dialog.close()),
  );
  return dialog;
}
