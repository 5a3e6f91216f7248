import { counted } from '../../analysis/explain/wording.ts';
import { classOf, nameOf, type Placement, playerStarts } from '../../level/level.ts';
import { brushCount, polygonCount } from '../../model/collision-model.ts';
import { plus } from '../../model/vector.ts';
import { COLOURS } from '../../render/palette.ts';
import { button, h } from '../dom.ts';
import { frameAll, framePoints, selectAndFrame } from '../scene/framing.ts';
import type { App } from '../state/app.ts';
import { toggled } from '../state/view-state.ts';
import type { Page, Row } from './row-list.ts';

export function isolateModel(app: App, soloModel: number | null): void {
  app.set({ soloModel });
  frameAll(app);
}

export function modelsPage(app: App): Page {
  function modelRow({ index, name, model, entity, isPlaced }: Placement): Row {
    const { hiddenModels, offModels, soloModel, selection } = app.view;
    const role = index === 0 ? '' : isPlaced ? classOf(entity) : 'not placed';
    const [isHidden, isOff] = [hiddenModels.includes(index), offModels.includes(index)];
    return {
      key: `model ${index}`,
      title: name,
      detail: [role, counted(polygonCount(model), 'polygon'), !role && counted(brushCount(model), 'brush')]
        .filter(Boolean)
        .join(' · '),
      isCurrent: selection?.model === index,
      isFaded: !isPlaced || isHidden || isOff,
      choose: () => selectAndFrame(app, { model: index, kind: 'model', index: 0 }),
      toggles: [
        entity !== null && {
          label: 'off',
          hint: 'Take it out of collision, as if the door were open',
          isOn: isOff,
          flip: () => app.set({ offModels: toggled(offModels, index) }),
        },
        isPlaced && {
          label: 'hide',
          hint: 'Hide it. It still collides',
          isOn: isHidden,
          flip: () => app.set({ hiddenModels: toggled(hiddenModels, index) }),
        },
        {
          label: 'solo',
          hint: 'Show and probe it alone',
          isOn: soloModel === index,
          flip: () => isolateModel(app, soloModel === index ? null : index),
        },
      ],
    };
  }

  return {
    inputs: () => [app.level, app.view.hiddenModels, app.view.offModels, app.view.soloModel, app.view.selection?.model],
    head() {
      const { level, view } = app;
      const unplaced = level?.placements.filter(({ isPlaced }) => !isPlaced).length ?? 0;
      const advice = level?.map
        ? 'No entity uses them.'
        : 'Drop the .map to place them, or choose one to see it alone.';
      return [
        unplaced > 0 && h('p', { class: 'quiet' }, `${counted(unplaced, 'model')} not placed. ${advice}`),
        view.hiddenModels.length > 0 && button('Show all models', () => app.set({ hiddenModels: [] })),
      ];
    },
    rows() {
      const { level } = app;
      if (!level) return [];
      const starts = playerStarts(level).map((start, i) => ({
        key: `start ${i}`,
        title: nameOf(start),
        detail: classOf(start),
        colour: COLOURS.start,
        choose() {
          app.set({ soloModel: null });
          framePoints(app, [start.origin, plus(start.origin, [0, 0, app.game.player.standing])]);
        },
      }));
      return [...level.placements.map(modelRow), ...starts];
    },
  };
}
