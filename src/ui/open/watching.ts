/** Reads the level again when its files change on disk, or when a setting changes what the game would load. */
import { isFromServer } from '../../files/source.ts';
import { baseName, stemOf } from '../../formats/names.ts';
import { contextOf, isOrContains, settingsOf } from '../sources/file-set.ts';
import { onServedChange, servedSources } from '../sources/server.ts';
import type { App } from '../state/app.ts';
import type { Attempt } from './loader.ts';
import { hasSettingsOf, type Opener } from './opener.ts';

/** A save or a compile may be under way: the files may be missing or half written, and will change again. */
async function reloadServed(app: App, opener: Opener): Promise<void> {
  const { fileSet, loader } = opener;
  const path = app.level?.path;
  if (path !== undefined && !fileSet.all.some((source) => isFromServer(source) && isOrContains(source, path))) return;
  const steps = async (attempt: Attempt) => {
    const sources = await attempt.wait(servedSources());
    const isFollowed = sources.some((source) => source.isFollowed && stemOf(source.path) === stemOf(path ?? ''));
    if (path !== undefined && !isFollowed && !sources.some((source) => isOrContains(source, path)))
      throw new Error(`${path} is gone.`);
    await opener.openOwn(attempt, {
      ...contextOf(app.level),
      ...fileSet.forServed(sources),
      choice: isFollowed ? undefined : path,
    });
  };
  await loader.attempt(baseName(path ?? 'the files'), steps, (message) =>
    app.update({ notes: [`Waiting for the file to be written in full. ${message}`] }),
  );
}

export function keepLevelCurrent(app: App, opener: Opener): void {
  void onServedChange(() => reloadServed(app, opener));
  app.watch(
    () => Object.values(settingsOf(app.view)),
    async () => {
      const { level } = app;
      if (!level || hasSettingsOf(level, app.view) || (await opener.reopen()) || app.session.progress) return;
      // The controls must not claim what the level does not have.
      const { game, skill, isMultiplayer, usesProc } = level.settings;
      if (app.level === level) app.set({ game, skill, isMultiplayer, usesProc });
    },
  );
}
