import { Ban, Box, CircleDashed, DoorClosed, Dot, EyeOff, Focus, Globe, User } from 'lucide';
import { counted, countText } from '../../analysis/explain/wording.ts';
import { asElement } from '../../analysis/findings/finding.ts';
import { classOf } from '../../build/map-models.ts';
import { baseName } from '../../formats/names.ts';
import type { Placement } from '../../level/level.ts';
import { groupBy } from '../../model/group-by.ts';
import { button, chooser, h } from '../dom.ts';
import { frameAll, frameElements, selectAndFrame, selectEntity } from '../scene/framing.ts';
import type { App } from '../state/app.ts';
import { memo } from '../state/signals.ts';
import { toggled } from '../state/view-state.ts';
import { FILTERS, GROUPINGS, groupNameOf, type Item, itemsOf, matches, passes } from './model-items.ts';
import type { Page, Row, Toggle } from './row-list.ts';

/** A list this short needs no groups. */
const MOST_FLAT = 16;

export function isolateModel(app: App, soloModel: number | null): void {
  app.set({ soloModel });
  frameAll(app);
}

/** Switching back to what the game has leaves no trace, so that a later change to the keys shows. */
export function setColliding(app: App, indices: number[], collides: boolean): void {
  const changed = new Set(indices);
  const others = (list: number[]) => list.filter((index) => !changed.has(index));
  const against = indices.filter((index) => (app.level?.placements[index].contents !== 0) !== collides);
  const { offModels, onModels } = app.view;
  app.set({
    offModels: [...others(offModels), ...(collides ? [] : against)],
    onModels: [...others(onModels), ...(collides ? against : [])],
  });
}

export function modelsPage(app: App): Page {
  const choices = app.own({
    filter: FILTERS[0] as (typeof FILTERS)[number],
    grouping: GROUPINGS[0] as (typeof GROUPINGS)[number],
    flipped: [] as string[],
  });
  const choose = (patch: Partial<ReturnType<typeof choices>>) => choices({ ...choices(), ...patch });
  const items = memo(() => (app.placed ? itemsOf(app.placed, app.game.masks.player) : []));
  const hidden = memo(() => new Set(app.view.hiddenModels));
  const hoverOver = (placements: Placement[]) => (isOver: boolean) =>
    app.update({
      hovered: isOver ? placements.filter(({ index }) => index > 0).map(({ index }) => asElement(index)) : [],
    });
  const isCurrent = ({ placement, entity }: Item) =>
    placement ? app.view.selection?.model === placement.index : app.view.entity === entity?.number;

  function switches(placements: Placement[], solo: Omit<Toggle, 'label' | 'shape'>): Row['toggles'] {
    const indices = placements.map(({ index }) => index);
    const [isOff, isHidden] = [
      placements.every(({ contents }) => contents === 0),
      indices.every((index) => hidden().has(index)),
    ];
    const own = new Set(indices);
    const hide = () =>
      app.set({
        hiddenModels: [...app.view.hiddenModels.filter((index) => !own.has(index)), ...(isHidden ? [] : indices)],
      });
    return placements.length === 0
      ? []
      : [
          placements[0].entity !== null && {
            label: 'off',
            shape: Ban,
            hint: 'Take it out of collision',
            isOn: isOff,
            flip: () => setColliding(app, indices, isOff),
          },
          placements[0].isPlaced && {
            label: 'hide',
            shape: EyeOff,
            hint: 'Hide it. It still collides',
            isOn: isHidden,
            flip: hide,
          },
          { label: 'solo', shape: Focus, ...solo },
        ];
  }

  function itemRow(item: Item, isInner: boolean): Row {
    const { name, entity, placement, source } = item;
    const shared = {
      title: placement?.index === 0 ? 'World' : name,
      name,
      depth: Number(isInner),
      isCurrent: isCurrent(item),
    };
    if (!placement) {
      const detail = [!isInner && classOf(entity), entity?.absent && `${baseName(entity.absent)} is missing`]
        .filter(Boolean)
        .join(' · ');
      return {
        ...shared,
        key: `entity ${entity?.number}`,
        detail,
        icon: [item.isStart ? User : source === 'absent props' ? CircleDashed : Dot, 'quiet'],
        choose: () => entity && selectEntity(app, entity),
      };
    }
    const { index, isPlaced, contents } = placement;
    const isSolo = app.view.soloModel === index;
    return {
      ...shared,
      key: `model ${index}`,
      detail: isInner || index === 0 ? '' : isPlaced ? classOf(entity) : 'not placed',
      icon: [index === 0 ? Globe : entity?.rule?.role === 'door' ? DoorClosed : Box, 'quiet'],
      isFaded: !isPlaced || hidden().has(index) || (index > 0 && contents === 0),
      choose: () => selectAndFrame(app, asElement(index)),
      hover: hoverOver([placement]),
      toggles: switches([placement], {
        hint: 'Show and probe it alone',
        isOn: isSolo,
        flip: () => isolateModel(app, isSolo ? null : index),
      }),
    };
  }

  function groupRows(name: string, members: Item[], startsOpen: boolean): Row[] {
    const placements = members.flatMap(({ placement }) => placement ?? []);
    const isOpen = (startsOpen || members.some(isCurrent)) !== choices().flipped.includes(name);
    const own = new Set(placements.map(({ index }) => index));
    const total = app.level?.placements.length ?? 0;
    const isSolo = hidden().size === total - own.size && !placements.some(({ index }) => hidden().has(index));
    const solo = () => {
      app.set({
        soloModel: null,
        hiddenModels: isSolo ? [] : [...Array(total).keys()].filter((index) => !own.has(index)),
      });
      if (!isSolo) frameElements(app, [...own].map(asElement));
    };
    const blocking = members.filter(({ blocks }) => blocks).length;
    const row: Row = {
      key: `group ${name}`,
      name,
      title: baseName(name),
      detail: `${countText(members.length)}${blocking > 0 && blocking < members.length ? ` (${countText(blocking)} block the player)` : ''}`,
      isOpen,
      choose: () => choose({ flipped: toggled(choices().flipped, name) }),
      hover: hoverOver(placements),
      toggles: switches(placements, { hint: 'Hide all others. They still collide', isOn: isSolo, flip: solo }),
    };
    return [row, ...(isOpen ? members.map((item) => itemRow(item, true)) : [])];
  }

  return {
    searches: true,
    isCompact: true,
    head() {
      const { level, view } = app;
      const unplaced = level?.placements.filter(({ isPlaced }) => !isPlaced).length ?? 0;
      const advice = level?.map
        ? 'No entity uses them.'
        : 'Drop the .map to place them, or choose one to see it alone.';
      return [
        unplaced > 0 && h('p', { class: 'quiet' }, `${counted(unplaced, 'model')} not placed. ${advice}`),
        items().length > MOST_FLAT &&
          h(
            'div',
            { class: 'line-up' },
            chooser('Show', FILTERS, choices().filter, (filter) => choose({ filter })),
            'by',
            chooser('Group by', GROUPINGS, choices().grouping, (grouping) => choose({ grouping, flipped: [] })),
          ),
        view.hiddenModels.length > 0 && button('Show all models', () => app.set({ hiddenModels: [] })),
      ];
    },
    rows(query) {
      const isShort = items().filter(({ isEmpty }) => !isEmpty).length <= MOST_FLAT;
      const found = items().filter((item) => passes(item, choices().filter) && matches(item, query));
      const groups = [...groupBy(found, (item) => groupNameOf(item, isShort ? 'nothing' : choices().grouping))];
      groups.sort(([a, [first]], [b, [other]]) => Number(first.isEmpty) - Number(other.isEmpty) || (a < b ? -1 : 1));
      return groups.flatMap(([name, members]) =>
        name === '' || (members.length === 1 && !members[0].isEmpty)
          ? members.map((item) => itemRow(item, false))
          : groupRows(name, members, query !== ''),
      );
    },
  };
}
