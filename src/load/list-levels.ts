/** Which of the user's files can be opened as a level, and which .map belongs to which. */
import type { Catalog } from '../files/catalog.ts';
import type { Entry } from '../files/entries.ts';
import { fileSystemFor } from '../files/file-system.ts';
import { readSource } from '../files/source.ts';
import { startsAsHull } from '../formats/file-kinds.ts';
import { baseName, stemOf } from '../formats/names.ts';
import { groupBy } from '../model/group-by.ts';

/** The likeliest level first. */
export const CHOICE_KINDS = ['level', 'level without map', 'map', 'hull', 'mesh'] as const;

export interface Choice {
  entry: Entry;
  kind: (typeof CHOICE_KINDS)[number];
  map?: Entry;
}

/** Editors' backups, and RBDOOM's additions to another map. */
const isNoLevel = ({ key, isBulk }: Entry): boolean =>
  key.endsWith('_extra_ents.map') || (isBulk && /autosave|(^|\/)snapshots\//.test(key));

async function looksLikeHull(catalog: Catalog, entry: Entry): Promise<boolean> {
  if (/^(generated\/collision\/)?models\//i.test(catalog.split(entry)?.gamePath ?? '')) return true;
  if (entry.isBulk || !catalog.picked.some(({ kind }) => kind === 'map')) return false;
  return startsAsHull(await readSource(entry.source, 0, Math.min(4096, entry.size)).catch(() => new Uint8Array()));
}

/** Whether a binary under generated/ is only the cache of a text file that is there. */
function isCache(catalog: Catalog, entry: Entry): boolean {
  const stem = /^generated\/(?:collision\/)?(.*)\.\w+$/i.exec(catalog.split(entry)?.gamePath ?? '')?.[1];
  return entry.isBulk && stem !== undefined && fileSystemFor(catalog, entry).find(`${stem}.cm`) !== undefined;
}

/** `fresh` are the entries that have just come. One .cm and one .map that come by themselves are a pair, whatever their names. */
export async function listChoices(catalog: Catalog, entries: Entry[], fresh: Entry[]): Promise<Choice[]> {
  const shown = entries.filter(
    (entry) =>
      ['collision', 'map', 'mesh'].includes(entry.kind) &&
      !isNoLevel(entry) &&
      !(entry.isBulk && (fileSystemFor(catalog, entry).isHidden(entry) || isCache(catalog, entry))),
  );
  const [collisions, maps] = ['collision', 'map'].map((kind) =>
    fresh.filter((entry) => !entry.isBulk && entry.kind === kind && !isNoLevel(entry)),
  );
  const mapsByName = groupBy(
    shown.filter(({ kind }) => kind === 'map'),
    ({ key }) => baseName(stemOf(key)),
  );
  // In a heap of files that is no game folder, a .map may lie in another folder than its .cm.
  const namesake = (entry: Entry) =>
    catalog.split(entry)
      ? undefined
      : mapsByName
          .get(baseName(stemOf(entry.key)))
          ?.findLast(({ key }) => catalog.at(`${stemOf(key)}.cm`).length === 0);
  const choices: Choice[] = [];
  for (const entry of shown.filter(({ kind }) => kind === 'collision')) {
    if (mapsByName.size > 0 || catalog.split(entry) ? await looksLikeHull(catalog, entry) : false) {
      choices.push({ entry, kind: 'hull' });
      continue;
    }
    const isLonePair = collisions.length === 1 && collisions[0] === entry && maps.length === 1;
    const map = isLonePair ? maps[0] : (fileSystemFor(catalog, entry).companion(entry, '.map') ?? namesake(entry));
    choices.push({ entry, kind: map ? 'level' : 'level without map', map });
  }
  const paired = new Set(choices.map(({ map }) => map));
  for (const entry of shown)
    if (entry.kind !== 'collision' && !paired.has(entry))
      choices.push({ entry, kind: entry.kind === 'map' ? 'map' : 'mesh' });
  return choices.sort((a, b) => CHOICE_KINDS.indexOf(a.kind) - CHOICE_KINDS.indexOf(b.kind));
}
