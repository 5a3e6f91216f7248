/** Everything that a key or a toolbar button can do, in one table that the help lists too. */

import { messageOf } from '../../formats/input-error.ts';
import { clamp } from '../../model/vector.ts';
import { isTyping } from '../dom.ts';
import { copyLink, copyText } from '../files/take-away.ts';
import { frameAll, frameCurrent, framePoints, selectAndFrame, toggleTopView } from '../scene/framing.ts';
import { currentStep } from '../scene/sketches.ts';
import type { App } from '../state/app.ts';
import { type Layer, toggled } from '../state/view-state.ts';
import type { CameraInput } from './camera-input.ts';
import { readDestination, readViewPosition, writeViewPosition } from './go-to.ts';
import type { Walk } from './walk.ts';

export interface Command {
  key: string;
  does: string;
  run(): void;
}

export type Commands = ReturnType<typeof createCommands>;

/** The explanation opens at the step that gave the answer. */
export function toggleExplanation(app: App): void {
  const result = app.result();
  const isAnswer = (step: NonNullable<typeof result>['steps'][number]) =>
    step.kind !== 'node' && step.body === result?.hit?.body && step.index === result.hit.contact[step.kind];
  app.set({ step: app.view.step === null ? Math.max(0, result?.steps.findIndex(isAnswer) ?? 0) : null });
}

export function goTo(app: App, walk: Walk, text: string): boolean {
  if (!app.level) return false;
  try {
    const destination = readDestination(text, app.level, app.focus?.index ?? 0);
    app.update({ error: null });
    if ('camera' in destination) {
      if (app.session.walk) walk.enterAtEye(destination.camera);
      else app.set({ camera: destination.camera, top: null });
      return true;
    }
    walk.leave();
    if ('element' in destination) selectAndFrame(app, destination.element);
    else {
      app.set({ measure: destination.point });
      framePoints(app, [destination.point]);
    }
    return true;
  } catch (error) {
    app.update({ error: messageOf(error) });
    return false;
  }
}

export function createCommands(app: App, walk: Walk, input: CameraInput) {
  const command = (key: string, does: string, run: () => void): Command => ({ key, does, run });
  const layer = (key: string, name: Layer, does: string) =>
    command(key, does, () => app.set({ layers: toggled(app.view.layers, name) }));
  const stepBy = (by: number) => () => {
    const [steps, step] = [app.result()?.steps ?? [], currentStep(app)];
    if (step) app.set({ step: clamp(steps.indexOf(step) + by, 0, steps.length - 1) });
  };
  const clear = () => {
    const { selection, finding, measure } = app.view;
    const { walk: isWalking, error, notes, lit, trail } = app.session;
    if (isWalking) walk.leave();
    else if (error || notes.length > 0) app.update({ error: null, notes: [] });
    else if (!selection && !finding && !lit && measure.length + trail.length === 0) app.set({ start: null, end: null });
    else {
      app.set({ selection: null, finding: null, measure: [] });
      app.update({ lit: null, trail: [] });
    }
  };
  const copyPosition = () => {
    const line = app.view.camera && writeViewPosition(app.view.camera);
    if (line) void copyText(app, line, `Copied: ${line}`);
  };
  return {
    probe: command('R', 'Probe tool: a click traces and selects', () => app.update({ tool: 'probe' })),
    select: command('V', 'Select tool: a click leaves the probe alone', () => app.update({ tool: 'select' })),
    measure: command('M', 'Measure tool: click two points', () => app.update({ tool: 'measure' })),
    walk: command('P', 'Walk from the cursor, or stop', () =>
      app.session.walk ? walk.leave() : walk.enterAt(input.cursor, input.centre),
    ),
    walkHere: command(
      'O',
      "Walk from the camera's own place",
      () => app.view.camera && walk.enterAtEye(app.view.camera),
    ),
    noclip: command('N', 'Noclip, while walking', () => walk.toggleNoclip()),
    frame: command('F', 'Frame the selection or the probe', () => frameCurrent(app)),
    home: command('H', 'Frame everything', () => frameAll(app)),
    top: command('T', 'Top view', () => app.session.walk || toggleTopView(app)),
    polygons: layer('1', 'polygons', 'Polygons'),
    brushes: layer('2', 'brushes', 'Brushes'),
    planes: layer('3', 'planes', 'Split planes'),
    explain: command('X', "Explain the probe's answer", () => toggleExplanation(app)),
    earlier: command('[', 'Earlier step', stepBy(-1)),
    later: command(']', 'Later step', stepBy(1)),
    link: command('L', 'Copy a link to this view', () => copyLink(app)),
    position: command('K', 'Copy a setviewpos line', copyPosition),
    clear: command('Escape', 'Stop walking; clear the selection, then the probe', clear),
  };
}

export function bindKeys(app: App, walk: Walk, commands: Command[]): void {
  window.addEventListener('keydown', (event) => {
    if (isTyping(event) || event.ctrlKey || event.metaKey || document.querySelector('dialog[open]')) return;
    const command = commands.find(({ key }) => key.toLowerCase() === event.key.toLowerCase());
    if (!command || (event.repeat && !'[]'.includes(command.key))) return;
    event.preventDefault();
    command.run();
  });
  window.addEventListener('paste', (event) => {
    const text = event.clipboardData?.getData('text') ?? '';
    if (!isTyping(event) && readViewPosition(text)) goTo(app, walk, text);
  });
}
