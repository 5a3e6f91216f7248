/** The one way in which a level comes onto the page: select it, choose its view, load it with that view's settings. */

import type { Source } from '../../files/source.ts';
import { kindByName } from '../../formats/file-kinds.ts';
import { canonicalPath } from '../../formats/names.ts';
import { evidenceOf } from '../../level/infer-contents.ts';
import { isVersionOf, type Level } from '../../level/level.ts';
import type { Selection } from '../../load/select-levels.ts';
import { type Remark, remarkText } from '../../model/remark.ts';
import { type FileSet, isOrContains } from '../sources/file-set.ts';
import type { App } from '../state/app.ts';
import type { Loaded } from '../state/session.ts';
import { NO_ORIGIN, originOf, type ViewState, viewForNewLevel } from '../state/view-state.ts';
import type { Loader } from './loader.ts';
import { isWantedBy, originKey, originOfFiles, remarksOnLink } from './origin.ts';
import { settingsOf } from './settings.ts';
import { showLevel, showNewVersion, showPreview } from './showing.ts';

export interface Opening {
  files: FileSet;
  /** Without it, the new files decide which level opens. */
  entry?: string;
  /** The view to open it with. Without it, a version of the open level keeps the view, and another level gets a new one. */
  link?: ViewState;
  isDrop?: boolean;
}

const MOST_NOTES = 3;

/** What the loader has to know of the open level, since new files may only add to it. */
function selectionBeside(level: Level): Selection {
  const named = new Set(level.entities.flatMap(({ keys, shape, absent }) => [keys.get('model'), shape?.name, absent]));
  const propPaths = [...named].flatMap((name) => (name && /[/\\.]/.test(name) ? canonicalPath(name) : []));
  return {
    open: { path: level.path, propPaths },
    spareMap: level.map ? { path: level.map.path, for: level.path } : undefined,
  };
}

/** The first few remarks that the user has not seen for the version before. The Files tab lists them all. */
function notesOn(remarks: Remark[], seen: Remark[] = []): string[] {
  const old = new Set(seen.map(remarkText));
  const notes = remarks.map(remarkText).filter((text) => !old.has(text));
  const more = notes.length - MOST_NOTES;
  return more > 1
    ? [...notes.slice(0, MOST_NOTES), `There are ${more} more remarks, under "the files in use" in the file's menu.`]
    : notes;
}

/** Resolves to the files that the page holds from now on. */
export async function openLevel(app: App, loader: Loader, opening: Opening, allBases: Source[]): Promise<FileSet> {
  const { entry, isDrop } = opening;
  const { level: old, session } = app;
  const isFixture = (opening.link ?? app.view).fixture !== null && !isDrop;
  const bases = isFixture ? [] : allBases;
  const beside = old && !opening.link ? selectionBeside(old) : {};
  const { path, startsAfresh, choices, remarks } = await loader.select({
    ...opening.files.request(bases, entry),
    ...beside,
    isDrop,
  });
  const files = startsAfresh ? opening.files.afresh() : opening.files;
  if (path === null) {
    if (opening.link) throw new Error('The link names no collision file.');
    app.update({
      notes: [...notesOn(remarks), `${files.fresh[0].path} holds no collision model. It is kept for the next.`],
    });
    return files;
  }

  // A link whose files have come only in part still waits for the rest, which may come in another folder.
  const isUnmet = old && session.sent && session.sent.revision !== old.revision && !isVersionOf(old.path, path);
  const awaited = !opening.link && (session.wanted ?? (isUnmet && session.sent?.view));
  const link =
    opening.link ?? (awaited && (await isWantedBy(awaited, path, () => loader.hash())) ? awaited : undefined);
  const isRemote = files.isRemote(files.holderOf(path));
  const isNewVersion =
    !link && old !== undefined && isVersionOf(old.path, path) && (isRemote || app.view.fixture === null);
  const source = link ?? app.view;
  const asked = link ?? (isNewVersion ? app.view : viewForNewLevel(app.view));
  // The address that the command opens names no level, and so has no say in this.
  const guessesMode = link ? originKey(link) === originKey(NO_ORIGIN) : !isNewVersion;
  const opened = await loader.open(
    {
      ...settingsOf({ ...asked, fixture: isRemote ? source.fixture : null }),
      guessesMode,
      evidence: isNewVersion ? evidenceOf(old) : undefined,
    },
    old && isVersionOf(old.path, path) ? undefined : (world) => showPreview(app, world, asked),
  );
  const { level } = opened;
  const view = { ...asked, isMultiplayer: level.settings.isMultiplayer };
  const loaded: Loaded = { ...opened, choices, milliseconds: loader.milliseconds };
  const notes = notesOn(level.remarks, isNewVersion ? old.remarks : []);
  if (isDrop && !level.map)
    for (const proc of files.fresh.filter((one) => !one.inFolder && kindByName(one.path) === 'proc'))
      notes.push(`${proc.path} is a map's render geometry, and is kept for its .map.`);
  if (isDrop && isNewVersion && session.loaded && level.path === old.path && level.revision === old.revision) {
    // The new files add nothing to what is open, though they may be worth choosing from.
    app.update({ notes, loaded: { ...session.loaded, choices } });
    return files;
  }

  const used = files.usedBy(level, bases);
  const origin =
    (source.fixture !== null || source.urls.length > 0) && used.every((one) => files.isRemote(one) || one.role)
      ? { ...originOf(source), ...(!link && level.path !== old?.path && { entry: level.path }) }
      : await loader.wait(originOfFiles(level, used, loaded.copies));
  // Where a fixture has become the user's own level, the view has to say what the fixture implied.
  const implied = origin.fixture === null &&
    source.fixture !== null &&
    isRemote && { guesses: level.settings.guesses, game: level.settings.game };
  // More files may bring the sender's answer, but an edit or another level is the user's own affair.
  const keepsSent = link || (isNewVersion && level.hash === old.hash);
  app.update({ notes, ...(!keepsSent && { sent: null }) });
  if (link && !app.session.sent) app.update({ notes: [...notes, ...remarksOnLink(link, level, origin)] });
  if (isNewVersion) showNewVersion(app, loaded, { ...origin, ...implied });
  else if (link) {
    const isOther = link.hash !== null && link.hash !== level.hash;
    showLevel(app, loaded, { ...view, ...origin, ...(isOther && { selection: null, node: null }) });
  } else {
    const isOffered = ({ path: choice, kind, isGiven }: Loaded['choices'][number]) =>
      isGiven && kind !== 'mesh' && files.fresh.some((one) => isOrContains(one, choice));
    const hasChoice = choices.filter(isOffered).length > 1;
    showLevel(app, loaded, { ...view, ...origin, ...(hasChoice && { tab: 'files' }) });
    // A link that waits may be for another of them.
    if (hasChoice) app.update({ wanted: session.wanted });
  }
  return files;
}
