import { buildText, counted, listed } from '../../analysis/explain/wording.ts';
import { baseName } from '../../formats/names.ts';
import { hasOnlyEntities, mapVerdict } from '../../level/level.ts';
import { brushCount, polygonCount } from '../../model/collision-model.ts';
import { h } from '../dom.ts';
import { isOpenFixture } from '../sources/fixtures.ts';
import type { App } from '../state/app.ts';
import { memo } from '../state/signals.ts';

function statusText(app: App): string {
  const { loaded, progress, preview } = app.session;
  if (!loaded || preview) return progress?.text ?? 'Nothing is open. Drop a .cm or .map file anywhere.';
  const { level, milliseconds } = loaded;
  const own = level.models.slice(0, level.ownModels);
  const total = (count: typeof polygonCount) => own.reduce((sum, model) => sum + count(model), 0);
  return [
    baseName(level.path),
    `${app.game.title}${level.settings.game ? '' : ' (guessed)'}${level.settings.isMultiplayer ? ', multiplayer' : ''}`,
    loaded.report && (level.cut ? 'a report of a part of the level' : 'a report'),
    ...(level.cut
      ? []
      : [counted(own.length, 'model'), counted(total(polygonCount), 'polygon'), counted(total(brushCount), 'brush')]),
    app.session.survey?.sealing &&
      (isOpenFixture(app.view.fixture) ? 'open to the void on purpose' : app.session.survey.sealing.text),
    level.build
      ? buildText(level.build)
      : level.map && baseName(level.map.path) + (hasOnlyEntities(level) ? '' : `: ${mapVerdict(level)}`),
    level.searchOrder.some(({ why }) => why === 'found beside') &&
      `game files found in ${listed([...new Set(level.searchOrder.filter(({ why }) => why === 'found beside').map(({ label }) => label.replace(/\/[^/]*\.pk4$/i, '')))])}`,
    `loaded in ${Math.round(milliseconds)} ms`,
  ]
    .filter(Boolean)
    .join(' · ');
}

export function mountStatus(app: App, status: HTMLElement): void {
  // A screen reader says the line again whenever it is written.
  const text = memo(() => statusText(app));
  app.watch(() => {
    status.textContent = text();
  });
  app.watch(() => {
    status.ariaBusy = String(Boolean(app.level) && !app.session.survey);
    document.title = app.level ? `${baseName(app.level.path)} · cm-viewer` : 'cm-viewer';
  });
  const following = h('span', { 'aria-live': 'polite' });
  status.after(following);
  app.watch(() => {
    const state = app.session.following;
    following.hidden = !state;
    following.className = state === 'on' ? 'following' : 'following warning';
    following.textContent = state === 'on' ? 'Following saves' : 'No longer following saves';
  });
}
