/** Says what each colour means. Its contents entries are also the contents filter. */

import { CHANGE_TYPES } from '../../analysis/compare/change.ts';
import { absentEntities } from '../../analysis/explain/hits.ts';
import { brushContents } from '../../games/contents.ts';
import { WAYS } from '../../reach/places.ts';
import {
  AXIS_COLOURS,
  COLOURS,
  CONTENTS_GROUPS,
  type ColourMode,
  type ContentsGroup,
  DEAREST_COST,
  groupOf,
  PLACE_COLOURS,
  type Rgb,
  STATE_COLOURS,
} from '../../render/palette.ts';
import { button, fill, h, swatch } from '../dom.ts';
import { blocks, isProp } from '../scene/looks.ts';
import type { App } from '../state/app.ts';
import { toggled } from '../state/view-state.ts';

type Entry = [text: string, colour: Rgb];

const MODE_ENTRIES: Partial<Record<ColourMode, Entry[]>> = {
  normal: [
    ['faces +x', [0.92, 0.5, 0.5]],
    ['faces +y', [0.5, 0.92, 0.5]],
    ['faces +z', [0.5, 0.5, 0.92]],
  ],
  slope: [
    ['walkable', COLOURS.walkable],
    ['too steep', COLOURS.steep],
    ['wall or ceiling', COLOURS.wall],
  ],
  cost: [
    ['few tests', COLOURS.cheap],
    [`${DEAREST_COST} or more`, COLOURS.dear],
  ],
};

export function legend(app: App): HTMLElement {
  const element = h('div', { class: 'panel legend', role: 'group', 'aria-label': 'Legend and contents filter' });
  app.watch(
    () => [
      app.materials(),
      app.view.colour,
      app.view.layers,
      app.view.hiddenContents,
      app.session.comparison,
      app.view.without,
      app.view.route.length > 0,
      app.view.sweep,
      !app.session.sweep?.change,
    ],
    () => {
      const { level, game, view } = app;
      element.hidden = !level;
      const contents = [
        ...app.materials().map((material) => material.contents),
        ...(level?.contentsTexts.map((text) => brushContents(game, text)) ?? []),
      ];
      const groups = (Object.keys(CONTENTS_GROUPS) as ContentsGroup[]).filter((group) =>
        contents.some((bits) => groupOf(bits) === group),
      );
      const filter = (group: ContentsGroup) => {
        const { title, colour } = CONTENTS_GROUPS[group];
        const attributes = {
          'aria-pressed': !view.hiddenContents.includes(group),
          'data-key': group,
          title: 'Show or hide these contents',
        };
        const label = group === 'solid' && view.colour === 'material' ? 'solid, a tint a material' : title;
        return button(
          [(!MODE_ENTRIES[view.colour] || app.shows('brushes')) && swatch(colour), label],
          () => app.set({ hiddenContents: toggled(view.hiddenContents, group) }),
          attributes,
        );
      };
      const entries: Entry[] = [...(MODE_ENTRIES[view.colour] ?? [])];
      const hasProps = level?.placements.some(
        (placement) => isProp(level, placement) && blocks(placement, game.masks.player),
      );
      if (hasProps && app.shows('props') && !MODE_ENTRIES[view.colour]) entries.push(['prop', COLOURS.prop]);
      if (level && app.shows('absent') && absentEntities(level, game.masks.player).length > 0)
        entries.push(['prop that is not at hand', COLOURS.absent]);
      const ways =
        view.sweep === 'monster'
          ? ['a monster gets here']
          : [...WAYS, ...(app.session.sweep?.change ? ['gained', 'lost'] : [])];
      if (view.sweep) entries.push(...ways.map((way, i): Entry => [way, PLACE_COLOURS[i]]));
      if (view.route.length > 0)
        entries.push(...Object.entries(STATE_COLOURS).map(([motion, colour]): Entry => [`path: ${motion}`, colour]));
      if (app.shows('planes')) entries.push(...AXIS_COLOURS.map((colour, k): Entry => [`splits ${'xyz'[k]}`, colour]));
      if (app.shows('backs')) entries.push(['back: does not collide', COLOURS.backFace]);
      if (app.session.comparison) entries.push(...CHANGE_TYPES.map((type): Entry => [type, COLOURS[type]]));
      fill(
        element,
        ...groups.map(filter),
        entries.length > 0 && h('p'),
        ...entries.map(([text, colour]) => h('span', {}, swatch(colour), text)),
        app.shows('internal') && h('p', { class: 'quiet' }, 'Dark edges collide; pale ones are internal.'),
      );
    },
  );
  return element;
}
