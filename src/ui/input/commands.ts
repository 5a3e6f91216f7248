/** Everything that a key or a toolbar button can do, in one table that the help lists too. */

import { messageOf } from '../../formats/input-error.ts';
import { isAscii } from '../../formats/names.ts';
import { boundsOf, padded } from '../../model/bounds.ts';
import { clamp } from '../../model/vector.ts';
import type { PlanSide } from '../../render/camera.ts';
import { outlinesOf } from '../../render/highlight-layer.ts';
import { isTyping } from '../dom.ts';
import { copyText } from '../export/export.ts';
import { copyLink } from '../export/links.ts';
import {
  frameAll,
  frameCurrent,
  frameElements,
  framePoints,
  selectAndFrame,
  selectEntity,
  togglePlanView,
} from '../scene/framing.ts';
import type { App } from '../state/app.ts';
import { currentStep } from '../state/steps.ts';
import type { Layer } from '../state/view-state.ts';
import type { CameraInput } from './camera-input.ts';
import { isEngineLine, readDestination, readViewPosition, writeViewPosition } from './go-to.ts';
import { seek, toggleFirstPerson, togglePlay } from './playback.ts';
import { stepRegion, stepStorey } from './stepping.ts';
import type { Walker } from './walk.ts';

export interface Command {
  /** Empty for one that only the command list and a button reach. */
  key: string;
  does: string;
  /** More words by which the command field finds it. */
  also?: string;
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

export function goTo(app: App, walk: Walker, text: string): boolean {
  if (!app.level || app.session.preview) return false;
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
    else if ('entity' in destination) selectEntity(app, destination.entity);
    else if ('elements' in destination) {
      app.set({ selection: destination.elements[0] });
      app.update({ lit: { key: 'primitive', elements: destination.elements } });
      frameElements(app, destination.elements);
    } else {
      app.set({ measure: destination.point });
      framePoints(app, [destination.point]);
    }
    return true;
  } catch (error) {
    app.update({ error: messageOf(error) });
    return false;
  }
}

/** Around the selection, the probe or else the whole level, with room to spare. */
function toggleSection(app: App): void {
  const {
    placed,
    view: { section, selection, start },
  } = app;
  const points =
    selection && placed ? outlinesOf(placed.placements[selection.model], selection).flat() : start ? [start] : [];
  const box =
    points.length > 0
      ? boundsOf(points).map((x, k) => x + [-384, -384, -64, 384, 384, 128][k])
      : padded(app.extent(), 16);
  app.set({ section: section.length > 0 ? [] : box.map(Math.round) });
}

export function createCommands(app: App, walk: Walker, input: CameraInput) {
  const command = (key: string, does: string, run: () => void): Command => ({ key, does, run });
  const layer = (key: string, name: Layer, does: string) => command(key, does, () => app.toggle(name));
  const plan = (key: string, from: PlanSide, does: string) =>
    command(key, does, () => app.session.walk || togglePlanView(app, from));
  const stepBy = (by: number) => () => {
    const [steps, step] = [app.result()?.steps ?? [], currentStep(app)];
    if (step) app.set({ step: clamp(steps.indexOf(step) + by, 0, steps.length - 1) });
  };
  const clear = () => {
    const { selection, finding, measure, entity, start, isFirstPerson } = app.view;
    const { walk: isWalking, error, notes, lit, exporting } = app.session;
    if (isWalking) walk.leave();
    else if (isFirstPerson) toggleFirstPerson(app);
    else if (error || notes.length > 0) app.update({ error: null, notes: [] });
    else if (selection || finding || lit || exporting || entity !== null || measure.length > 0) {
      app.set({ selection: null, finding: null, entity: null, measure: [] });
      app.update({ lit: null, exporting: null });
    } else app.set(start ? { start: null, end: null } : { route: [], tick: 0 });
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
      app.session.walk ? walk.leave() : walk.enterAt(input.cursor),
    ),
    walkHere: command(
      'O',
      "Walk from the camera's own place",
      () => app.view.camera && walk.enterAtEye(app.view.camera),
    ),
    noclip: command('N', 'Noclip, while walking', () => walk.toggleNoclip()),
    frame: command('F', 'Frame the selection or the probe', () => frameCurrent(app)),
    home: command('H', 'Frame everything', () => frameAll(app)),
    nextRegion: command('End', 'Next region', () => stepRegion(app, 1)),
    previousRegion: command('Home', 'Previous region', () => stepRegion(app, -1)),
    storeyUp: command('PageUp', 'One storey up', () => stepStorey(app, 1)),
    storeyDown: command('PageDown', 'One storey down', () => stepStorey(app, -1)),
    top: plan('T', 'top', 'Top view'),
    front: plan('Y', 'front', 'Front view'),
    side: plan('U', 'side', 'Side view'),
    section: command('B', 'Section box around the selection, or none', () => toggleSection(app)),
    play: command('J', 'Play or pause the recording', () => togglePlay(app)),
    back: command(',', 'Earlier tick', () => seek(app, app.view.tick - 1)),
    on: command('.', 'Later tick', () => seek(app, app.view.tick + 1)),
    eyes: command('I', "Watch the recording through the player's eyes, or from outside", () => toggleFirstPerson(app)),
    sweep: command('', 'Sweep the level for holes and traps', () =>
      app.view.sweep ? app.update({ tool: 'reach' }) : app.set({ sweep: 'player' }),
    ),
    polygons: layer('1', 'polygons', 'Polygons'),
    brushes: layer('2', 'brushes', 'Brushes'),
    planes: layer('3', 'planes', 'Split planes'),
    explain: command('X', "Explain the probe's answer", () => toggleExplanation(app)),
    earlier: command('[', 'Earlier step', stepBy(-1)),
    later: command(']', 'Later step', stepBy(1)),
    link: { ...command('L', 'Copy a link to this view', () => copyLink(app)), also: 'share' },
    position: command('K', 'Copy a setviewpos line', copyPosition),
    clear: command('Escape', 'Stop walking; clear the selection, then the probe', clear),
  };
}

const KEYS_BY_PLACE: Record<string, string> = { BracketLeft: '[', BracketRight: ']', Comma: ',', Period: '.' };

/** The key as it is labelled, or on a layout of another alphabet, by its place on the keyboard. */
export function keyOf({ key, code }: KeyboardEvent): string {
  const byPlace = KEYS_BY_PLACE[code] ?? /^(?:Key|Digit)(.)$/.exec(code)?.[1];
  return (isAscii(key) ? key : (byPlace ?? key)).toLowerCase();
}

export function bindKeys(app: App, walk: Walker, commands: Command[]): void {
  window.addEventListener('keydown', (event) => {
    // AltGr is how many layouts type brackets, and Windows reports it as Ctrl and Alt.
    const isChord =
      (event.ctrlKey || event.metaKey || event.altKey) &&
      !(event.getModifierState('AltGraph') && '[]'.includes(event.key));
    if (isTyping(event) || isChord || app.session.preview || document.querySelector('dialog[open], :popover-open'))
      return;
    const command = commands.find(({ key }) => key !== '' && key.toLowerCase() === keyOf(event));
    // These keys also move within a list or a slider, and nudge a ring of the probe.
    const isMeantForControl =
      /^(Page|Home|End)/.test(event.key) && !(event.target as Element).matches('canvas, body, .stepper *');
    if (!command || isMeantForControl || (event.repeat && !'[],.'.includes(command.key))) return;
    event.preventDefault();
    command.run();
  });
  window.addEventListener('paste', (event) => {
    const text = event.clipboardData?.getData('text') ?? '';
    if (!isTyping(event) && (readViewPosition(text) || isEngineLine(text))) goTo(app, walk, text);
  });
}
