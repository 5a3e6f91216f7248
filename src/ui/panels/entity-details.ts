/** The part of the selection card that is about an entity: why it blocks or not, what can be done with it, and its keys. */

import { blockingSentence } from '../../analysis/explain/entity.ts';
import { isMoveable, whyNotSweepable } from '../../analysis/explain/movers.ts';
import { travelText } from '../../analysis/explain/travel.ts';
import { baseName } from '../../formats/names.ts';
import { wiringOf } from '../../level/entities/wiring.ts';
import { type Level, type LevelEntity, nameOf, type Placement } from '../../level/level.ts';
import { button, type Child, h } from '../dom.ts';
import { drop, sweepTravel } from '../input/entity-actions.ts';
import { selectEntity } from '../scene/framing.ts';
import type { App } from '../state/app.ts';
import { toggled } from '../state/view-state.ts';
import { fold } from './card.ts';

const MOST_KEYS = 400;
const MOST_WIRED = 12;

function keyTable({ keys, definition }: LevelEntity): HTMLElement {
  const row = (key: string, value: string, source: string) =>
    h('tr', {}, h('td', {}, key), h('td', {}, value), h('td', { class: 'quiet' }, source));
  const inherited = [...(definition ?? [])].filter(([key]) => !keys.has(key) && !key.startsWith('editor_'));
  const rows = [
    ...[...keys].map(([key, value]) => row(key, value, '')),
    ...inherited.map(([key, { value, file, line }]) =>
      row(key, value, file ? `${baseName(file)}, line ${line}` : 'assumed'),
    ),
  ];
  return h('table', { class: 'entity-keys', 'aria-label': 'Keys' }, ...rows.slice(0, MOST_KEYS));
}

function actions(app: App, { otherEnd, rule }: LevelEntity, placement: Placement): Child[] {
  const { index } = placement;
  const { movedModels, shutDoors, sweep } = app.view;
  const resolved = app.resolved();
  return [
    otherEnd &&
      button(`Show it ${otherEnd.name}`, () => app.set({ movedModels: toggled(movedModels, index) }), {
        'aria-pressed': movedModels.includes(index),
        'data-key': 'moved',
      }),
    otherEnd &&
      resolved &&
      !whyNotSweepable(resolved, placement) &&
      button('Probe along its travel', () => sweepTravel(app, placement)),
    sweep &&
      rule?.role === 'door' &&
      button('Keep it shut in the sweep', () => app.set({ shutDoors: toggled(shutDoors, index) }), {
        'aria-pressed': shutDoors.includes(index),
        'data-key': 'shut',
      }),
    isMoveable(placement) &&
      button('Drop it', () => drop(app, placement), { title: 'As the game does when the map loads' }),
  ];
}

/** What fires it and what it fires, each as a button that selects that entity. */
function wiringRows(app: App, level: Level, entity: LevelEntity): Child[] {
  const wiring = wiringOf(level);
  return Object.entries({ 'Fired by': wiring.firersOf(entity), Fires: wiring.targetsOf(entity) }).map(
    ([title, others]) =>
      others.length > 0 &&
      h(
        'div',
        { class: 'line-up', role: 'group', 'aria-label': title },
        h('span', { class: 'quiet' }, title),
        ...others.slice(0, MOST_WIRED).map((other) => button(nameOf(other), () => selectEntity(app, other))),
        others.length > MOST_WIRED && `and ${others.length - MOST_WIRED} more`,
      ),
  );
}

export function entityDetails(
  app: App,
  level: Level,
  entity: LevelEntity,
  placement: Placement | undefined,
): { sentences: Child[]; actions: Child[]; keys: Child } {
  const resolved = app.resolved();
  const isOff = placement && app.view.offModels.includes(placement.index);
  const isOn = placement && app.view.onModels.includes(placement.index);
  const switchNote = isOff || isOn ? ` You have switched it ${isOff ? 'off' : 'on'}.` : '';
  return {
    sentences: [
      h('p', {}, blockingSentence(app.level ?? level, app.game, entity) + switchNote),
      resolved && placement && h('p', {}, travelText(resolved, placement)),
      ...wiringRows(app, level, entity),
    ],
    actions: placement?.isShape ? actions(app, entity, placement) : [],
    keys: fold('keys', `Keys of entity ${entity.number}`, `${entity.keys.size}`, keyTable(entity)),
  };
}
