/** The lil-gui panel. A control shows only while it is of use. */

import GUI from 'lil-gui';
import { baseName } from '../../formats/names.ts';
import { SKILLS } from '../../games/entity-class.ts';
import { GAME_IDS, MASK_NAMES } from '../../games/game.ts';
import { GAMES } from '../../games/games.ts';
import { treeDepth } from '../../model/tree.ts';
import { COLOUR_MODES } from '../../render/palette.ts';
import { MAX_SIDES } from '../../trace/shape.ts';
import type { SideLevels } from '../open/side-levels.ts';
import type { Scene } from '../scene/scene.ts';
import { fileButton } from '../sources/drop.ts';
import type { App } from '../state/app.ts';
import { memo } from '../state/signals.ts';
import { Controls } from './controls.ts';

function addGame(parent: GUI, app: App, controls: Controls): void {
  const gui = parent.addFolder('Game').close();
  const games = Object.fromEntries(GAME_IDS.map((id) => [GAMES[id].title, id]));
  controls.bind(
    gui,
    'game',
    () => app.view.game ?? app.level?.guess.id ?? app.game.id,
    (game) => app.set({ game: game === app.level?.guess.id ? null : game }),
    games,
  );
  const hasMap = () => Boolean(app.level?.map);
  controls.showWhen(controls.choice(gui, 'skill', 'skill', SKILLS), hasMap);
  controls.showWhen(controls.choice(gui, 'multiplayer', 'isMultiplayer'), hasMap);
  controls.showWhen(
    controls.choice(gui, 'use the .proc', 'usesProc'),
    () => Boolean(app.level?.build?.proc) || !app.view.usesProc,
  );
}

function addSection(gui: GUI, app: App, controls: Controls): void {
  const folder = gui.addFolder('Section box');
  controls.showWhen(folder, () => app.view.section.length > 0);
  for (const k of [0, 3, 1, 4, 2, 5]) {
    const set = (x: number) => app.set({ section: app.view.section.with(k, Math.round(x)) });
    const slider = controls.bind(
      folder,
      `${'xyz'[k % 3]} ${k < 3 ? 'from' : 'to'}`,
      () => app.view.section[k] ?? 0,
      set,
      0,
      1,
      1,
    );
    app.watch(() =>
      slider
        .min(Math.floor(app.extent()[k % 3]) - 16)
        .max(Math.ceil(app.extent()[(k % 3) + 3]) + 16)
        .updateDisplay(),
    );
  }
}

function addPlanes(gui: GUI, app: App, controls: Controls): void {
  const folder = gui.addFolder('Split planes');
  controls.showWhen(folder, () => app.shows('planes'));
  const planeModes = { 'a depth range': 'depth', 'the chosen node': 'node', 'those the probe visited': 'probe' };
  controls.choice(folder, 'planes of', 'planes', planeModes);
  for (const end of [0, 1]) {
    const setDepth = (depth: number) =>
      app.set({
        depth: end === 0 ? [depth, Math.max(depth, app.view.depth[1])] : [Math.min(depth, app.view.depth[0]), depth],
      });
    const slider = controls.bind(
      folder,
      end === 0 ? 'from depth' : 'to depth',
      () => app.view.depth[end],
      setDepth,
      0,
      1,
      1,
    );
    controls.showWhen(slider, () => app.view.planes === 'depth');
    app.watch(() => slider.max(Math.max(3, app.focus ? treeDepth(app.focus.model) - 1 : 0)).updateDisplay());
  }
}

function addView(gui: GUI, app: App, scene: Scene, controls: Controls): void {
  const folder = gui.addFolder('View').close();
  controls.choice(
    folder,
    'colour by',
    'colour',
    Object.fromEntries(COLOUR_MODES.map((mode) => [mode === 'cost' ? 'trace cost' : mode, mode])),
  );

  // The top of the slider means no cut.
  const top = () => Math.ceil(scene.bounds()[5]);
  const cut = controls.bind(
    folder,
    'height cut',
    () => app.view.cut ?? top(),
    (z) => app.set({ cut: z >= top() ? null : Number(z.toFixed(2)) }),
    0,
    1,
  );
  app.watch(() => {
    const bottom = Math.floor(app.view.soloModel === null ? app.extent()[2] : scene.bounds()[2]);
    cut
      .min(bottom)
      .max(top())
      .step(top() - bottom > 100 ? 1 : 0.05)
      .updateDisplay();
  });

  const hasMap = () => Boolean(app.level?.map);
  controls.showWhen(controls.layer(folder, 'shell'), app.hasHiddenFaces);
  for (const layer of ['props', 'nonblocking', 'absent', 'entities'] as const)
    controls.showWhen(controls.layer(folder, layer), hasMap);
  for (const layer of ['outlines', 'internal', 'grid', 'normals', 'backs'] as const) controls.layer(folder, layer);
}

function addProbe(gui: GUI, app: App, controls: Controls, sideLevels: SideLevels): void {
  const folder = gui.addFolder('Probe settings');
  const isInUse = memo(() => app.session.tool === 'probe' && !app.isWalking());
  // A long card needs the room more.
  const hasRoom = memo(
    () =>
      app.view.finding === null &&
      app.view.step === null &&
      !app.view.node &&
      !app.session.exporting &&
      app.session.tour === null,
  );
  app.watch(() => folder.open(isInUse() && hasRoom()));
  controls.showWhen(folder, () => isInUse() || (app.view.start !== null && !app.isWalking()));
  controls.choice(folder, 'query', 'query', {
    Move: 'move',
    'Contents at the start': 'contents',
    Contacts: 'contacts',
    Turn: 'turn',
  });
  controls.choice(folder, 'shape', 'shape', {
    Point: 'point',
    'Player, standing': 'standing',
    'Player, crouched': 'crouched',
    Prism: 'prism',
    'Custom box': 'custom',
    'Hull from a file': 'hull',
    "An entity's own": 'entity',
  });
  const hullFile = fileButton('', (sources) => sideLevels.useHull(sources)).querySelector('input');
  const hull = folder.add({ choose: () => hullFile?.click() }, 'choose');
  if (hullFile) hull.domElement.append(Object.assign(hullFile, { ariaLabel: 'Hull file' }));
  app.watch(() =>
    hull.name(app.view.hull ? baseName(app.view.hull) : 'Choose a hull…').show(app.view.shape === 'hull'),
  );
  app.when(
    () => app.view.shape,
    () => {
      const { shape, mover, selection } = app.view;
      if (shape !== 'entity' || mover !== null) return;
      if (selection) app.set({ mover: selection.model });
      else app.flash('Select an entity first, and then make it the shape.');
    },
  );
  controls.showWhen(controls.numbers(folder, 'box', 'box', 'x y z X Y Z'), () =>
    ['prism', 'custom'].includes(app.view.shape),
  );
  controls.showWhen(controls.choice(folder, 'sides', 'sides', 3, MAX_SIDES, 1), () => app.view.shape === 'prism');
  controls.showWhen(
    controls.numbers(folder, 'angles', 'angles', 'pitch yaw roll'),
    () => !['point', 'entity'].includes(app.view.shape),
  );
  const ends = [controls.numbers(folder, 'start', 'start', 'x y z'), controls.numbers(folder, 'end', 'end', 'x y z')];
  controls.showWhen(ends[1], () => app.view.query === 'move' || app.view.query === 'contacts');
  const ofTurn = [
    controls.numbers(folder, 'pivot', 'pivot', 'x y z'),
    controls.numbers(folder, 'axis', 'turnAxis', 'x y z'),
    controls.choice(folder, 'degrees', 'degrees', -360, 360),
  ];
  for (const control of ofTurn) controls.showWhen(control, () => app.view.query === 'turn');
  const preset = () => (typeof app.view.mask === 'number' ? 'custom' : app.view.mask);
  controls.bind(folder, 'mask', preset, (name) => app.set({ mask: name === 'custom' ? app.mask : name }), [
    ...MASK_NAMES,
    'custom',
  ]);

  const bits = folder.addFolder('Mask bits');
  controls.showWhen(bits, () => typeof app.view.mask === 'number');
  for (let bit = 0; bit < Math.max(...GAME_IDS.map((id) => GAMES[id].bits.length)); bit++) {
    const setBit = (isOn: boolean) => app.set({ mask: isOn ? app.mask | (1 << bit) : app.mask & ~(1 << bit) });
    const box = controls.bind(bits, '', () => (app.mask & (1 << bit)) !== 0, setBit);
    app.watch(() => box.name(app.game.bits[bit] ?? '').show(Boolean(app.game.bits[bit])));
  }
}

export function mountSettings(app: App, scene: Scene, sideLevels: SideLevels, container: HTMLElement): void {
  const gui = new GUI({ container, title: 'Settings' });
  const controls = new Controls(app);
  addProbe(gui, app, controls, sideLevels);
  addSection(gui, app, controls);
  addPlanes(gui, app, controls);
  addView(gui, app, scene, controls);
  addGame(gui, app, controls);
  // lil-gui keeps key presses to itself, which would stop the shortcuts after a click on any control.
  container.addEventListener('click', ({ target, detail }) => {
    if (detail > 0 && target instanceof HTMLElement && !target.closest('select, input:not([type=checkbox])'))
      scene.viewport.canvas.focus();
  });
}
