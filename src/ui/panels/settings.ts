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
import { isNarrow } from '../scene/framing.ts';
import type { Scene } from '../scene/scene.ts';
import { fileButton } from '../sources/drop.ts';
import type { App } from '../state/app.ts';
import { Controls } from './controls.ts';

function addGame(gui: GUI, app: App, controls: Controls): void {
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
    controls.follow(
      () => [app.extent()],
      () =>
        slider
          .min(Math.floor(app.extent()[k % 3]) - 16)
          .max(Math.ceil(app.extent()[(k % 3) + 3]) + 16)
          .updateDisplay(),
    );
  }
}

function addLayers(gui: GUI, app: App, scene: Scene, controls: Controls): void {
  const folder = gui.addFolder('Layers');
  controls.layer(folder, 'polygons', 'polygons');
  controls.layer(folder, 'brushes', 'brushes');
  for (const [name, layer] of [
    ['props', 'props'],
    ['non-blocking', 'nonblocking'],
  ] as const)
    controls.showWhen(controls.layer(folder, name, layer), () => Boolean(app.level?.map));
  controls.layer(folder, 'split planes', 'planes');
  const planeModes = { 'a depth range': 'depth', 'the chosen node': 'node', 'those the probe visited': 'probe' };
  controls.showWhen(controls.choice(folder, 'planes of', 'planes', planeModes), () => app.shows('planes'));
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
    controls.showWhen(slider, () => app.shows('planes') && app.view.planes === 'depth');
    controls.follow(
      () => [app.focus],
      () => slider.max(Math.max(3, app.focus ? treeDepth(app.focus.model) - 1 : 0)).updateDisplay(),
    );
  }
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
  controls.follow(
    () => [scene.bounds()],
    () => {
      const bottom = Math.floor(app.view.soloModel === null ? app.extent()[2] : scene.bounds()[2]);
      cut
        .min(bottom)
        .max(top())
        .step(top() - bottom > 100 ? 1 : 0.05)
        .updateDisplay();
    },
  );

  const details = gui.addFolder('Details').close();
  controls.layer(details, 'outlines', 'outlines');
  controls.layer(details, 'internal edges', 'internal');
  controls.layer(details, 'grid and depth', 'grid');
  controls.layer(details, 'absent props', 'absent');
  controls.layer(details, 'normals', 'normals');
  controls.layer(details, 'tint back faces', 'backs');
  controls.layer(details, 'classes, starts', 'entities');
  controls.showWhen(controls.layer(details, 'roofs and sky', 'shell'), () => Boolean(app.inside?.hidden.includes(1)));
}

function addProbe(gui: GUI, app: App, controls: Controls, sideLevels: SideLevels): void {
  const folder = gui.addFolder('Probe');
  controls.showWhen(folder, () => app.session.tool === 'probe' || app.view.start !== null);
  controls.choice(folder, 'query', 'query', {
    move: 'move',
    'contents at start': 'contents',
    contacts: 'contacts',
    turn: 'turn',
  });
  controls.choice(folder, 'shape', 'shape', {
    point: 'point',
    'player standing': 'standing',
    'player crouched': 'crouched',
    prism: 'prism',
    'custom box': 'custom',
    'hull from a file': 'hull',
    "an entity's own": 'entity',
  });
  const hullFile = fileButton('', (sources) => sideLevels.useHull(sources)).querySelector('input');
  const hull = folder.add({ choose: () => hullFile?.click() }, 'choose');
  if (hullFile) hull.domElement.append(Object.assign(hullFile, { ariaLabel: 'Hull file' }));
  controls.follow(
    () => [app.view.shape, app.view.hull],
    () => hull.name(app.view.hull ? baseName(app.view.hull) : 'Choose a hull…').show(app.view.shape === 'hull'),
  );
  controls.follow(
    () => [app.view.shape],
    () => {
      const { shape, mover, selection } = app.view;
      if (shape !== 'entity' || mover !== null) return;
      if (selection) app.set({ mover: selection.model });
      else app.note('Select an entity first, and then make it the shape.');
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
  for (const field of ends) field.domElement.style.setProperty('--name-width', '16%');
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

  const bits = folder.addFolder('Mask bits').close();
  bits.domElement.style.setProperty('--name-width', '70%');
  for (let bit = 0; bit < Math.max(...GAME_IDS.map((id) => GAMES[id].bits.length)); bit++) {
    const setBit = (isOn: boolean) => app.set({ mask: isOn ? app.mask | (1 << bit) : app.mask & ~(1 << bit) });
    const box = controls.bind(bits, '', () => (app.mask & (1 << bit)) !== 0, setBit);
    controls.follow(
      () => [app.game],
      () => box.name(app.game.bits[bit] ?? '').show(Boolean(app.game.bits[bit])),
    );
  }
}

export function mountSettings(app: App, scene: Scene, sideLevels: SideLevels, container: HTMLElement): void {
  const gui = new GUI({ container, title: 'Settings' });
  const controls = new Controls(app);
  addGame(gui, app, controls);
  addLayers(gui, app, scene, controls);
  addSection(gui, app, controls);
  addProbe(gui, app, controls, sideLevels);
  controls.start();
  if (isNarrow()) gui.close();
  // lil-gui keeps key presses to itself, which would stop the shortcuts after a click on any control.
  container.addEventListener('click', ({ target, detail }) => {
    if (detail > 0 && target instanceof HTMLElement && !target.closest('select, input:not([type=checkbox])'))
      scene.viewport.canvas.focus();
  });
}
