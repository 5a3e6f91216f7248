/** One line that says what the colours on screen mean. Its entries for contents are also their switches. */

import { CHANGE_TYPES } from '../../analysis/compare/change.ts';
import { absentEntities } from '../../analysis/explain/hits.ts';
import { capitalised } from '../../analysis/explain/wording.ts';
import { brushContents } from '../../games/contents.ts';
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
} from '../../render/palette.ts';
import { HIDDEN } from '../../render/solid-layer.ts';
import { button, fill, h, swatch } from '../dom.ts';
import { blocks, drawnMask, isProp, presenceOfContents } from '../scene/looks.ts';
import type { App } from '../state/app.ts';
import { memo } from '../state/signals.ts';
import { toggled } from '../state/view-state.ts';
import { WAY_TITLES } from './titles.ts';

type Entry = [text: string, colour: Rgb];

const MODE_ENTRIES: Partial<Record<ColourMode, Entry[]>> = {
  normal: [
    ['Faces +x', [0.92, 0.5, 0.5]],
    ['Faces +y', [0.5, 0.92, 0.5]],
    ['Faces +z', [0.5, 0.5, 0.92]],
  ],
  slope: [
    ['Walkable', COLOURS.walkable],
    ['Too steep', COLOURS.steep],
    ['Wall or ceiling', COLOURS.wall],
  ],
  cost: [
    ['Few tests', COLOURS.cheap],
    [`${DEAREST_COST} or more`, COLOURS.dear],
  ],
};

function sweepEntries(app: App): Entry[] {
  const [{ sweep }, { view }] = [app.session, app];
  const ways = new Set<number>();
  for (const batch of sweep?.places ?? []) for (let at = 3; at < batch.length; at += 4) ways.add(batch[at]);
  for (const [i, points] of [sweep?.change?.gained, sweep?.change?.lost].entries())
    if (points?.length) ways.add(WAY_TITLES.length + i);
  const titles = view.sweep === 'monster' ? ['A monster gets here'] : WAY_TITLES;
  const entries = [...ways]
    .sort()
    .map((way): Entry => [titles[way] ?? (way > WAY_TITLES.length ? 'Lost' : 'Gained'), PLACE_COLOURS[way]]);
  if (sweep?.remarks?.frontier.length) entries.push(['Not reached', COLOURS.unreached]);
  if (app.shows('falls') && sweep?.remarks?.harms.length)
    entries.push(['A fall that hurts', COLOURS.hit], ['A fall that kills', COLOURS.removed]);
  return entries;
}

function levelEntries(app: App): Entry[] {
  const { level, game, view } = app;
  const hasProps = level?.placements.some((one) => isProp(level, one) && blocks(one, game.masks.player));
  const entries: Entry[] = [...(MODE_ENTRIES[view.colour] ?? [])];
  if (hasProps && app.shows('props') && !MODE_ENTRIES[view.colour]) entries.push(['Prop', COLOURS.prop]);
  if (level && app.shows('absent') && absentEntities(level, game.masks.player).length > 0)
    entries.push(['Missing prop', COLOURS.absent]);
  if (app.shows('planes')) entries.push(...AXIS_COLOURS.map((colour, k): Entry => [`Splits ${'xyz'[k]}`, colour]));
  if (app.shows('backs')) entries.push(['Back face', COLOURS.backFace]);
  return entries;
}

export function legend(app: App): HTMLElement {
  const element = h('div', { class: 'panel legend', role: 'group', 'aria-label': 'Legend and contents filter' });
  const isExpanded = app.own(false);
  const ofLevel = memo(() => levelEntries(app));
  /** For each kind of contents that the level has, whether any of it is drawn. */
  const kinds = memo(() => {
    const contents = [
      ...app.materials().map((material) => material.contents),
      ...(app.level?.placements
        .slice(1)
        .flatMap(({ isPlaced, contents }) => (isPlaced && contents !== -1 ? contents : [])) ?? []),
      ...(app.shows('brushes') ? (app.level?.contentsTexts ?? []) : []).map((text) => brushContents(app.game, text)),
    ];
    return (Object.keys(CONTENTS_GROUPS) as ContentsGroup[]).flatMap((group) => {
      const own = contents.filter((bits) => groupOf(bits) === group);
      return own.length > 0
        ? { group, isShown: own.some((bits) => presenceOfContents(app.view, drawnMask(app), bits) !== HIDDEN) }
        : [];
    });
  });
  function toggle({ group, isShown }: { group: ContentsGroup; isShown: boolean }): HTMLElement {
    const { title, colour } = CONTENTS_GROUPS[group];
    const { hiddenContents, shownContents } = app.view;
    const flip = () =>
      app.set({
        hiddenContents: toggled(hiddenContents, group, isShown),
        shownContents: toggled(shownContents, group, !isShown),
      });
    const attributes = { 'aria-pressed': isShown, 'data-key': group, title: 'Show or hide these contents' };
    return button(
      [(!MODE_ENTRIES[app.view.colour] || app.shows('brushes')) && swatch(colour), title],
      flip,
      attributes,
    );
  }
  const entry = ([text, colour]: Entry) => h('span', {}, swatch(colour), text);

  app.watch(() => {
    element.hidden = !app.level;
    if (app.session.comparison?.equal === false) {
      fill(element, ...CHANGE_TYPES.map((type) => entry([capitalised(type), COLOURS[type]])));
      return;
    }
    const hasRoofs = app.hasHiddenFaces();
    const hidden = kinds().filter(({ isShown }) => !isShown).length + Number(hasRoofs && !app.shows('shell'));
    const roofs = { 'aria-pressed': app.shows('shell'), 'data-key': 'roofs', title: 'They collide, shown or not' };
    const more = { class: 'quiet', 'aria-expanded': isExpanded(), 'data-key': 'more' };
    fill(
      element,
      ...sweepEntries(app).map(entry),
      ...kinds().map((kind) => (kind.isShown || isExpanded()) && toggle(kind)),
      ...ofLevel().map(entry),
      hasRoofs && (isExpanded() || app.shows('shell')) && button('Roofs and sky', () => app.toggle('shell'), roofs),
      hidden > 0 && button(isExpanded() ? 'Fewer' : `+${hidden} hidden`, () => isExpanded(!isExpanded()), more),
    );
  });
  return element;
}
