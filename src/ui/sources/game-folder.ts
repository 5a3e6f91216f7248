/** The game's own folder. Browsers that can hand a page a folder can also keep it for the next visit. */

import { get, set } from 'idb-keyval';
import type { Source } from '../../files/source.ts';
import { kindByName } from '../../formats/file-kinds.ts';
import { handedOver } from './drop.ts';

type Folder = FileSystemDirectoryHandle & {
  values(): AsyncIterable<FileSystemFileHandle | Folder>;
  requestPermission?(options: { mode: 'read' }): Promise<PermissionState>;
};

const KEY = 'cm-viewer game folder';
const { showDirectoryPicker } = window as { showDirectoryPicker?(options: object): Promise<Folder> };

export const canKeepFolders = showDirectoryPicker !== undefined;

async function filesIn(folder: Folder, path: string): Promise<Source[]> {
  const found: Promise<Source[]>[] = [];
  for await (const entry of folder.values()) {
    const inner = `${path}/${entry.name}`;
    if (entry.kind === 'directory') found.push(filesIn(entry, inner));
    else if (kindByName(entry.name)) found.push(entry.getFile().then((blob) => [handedOver(inner, blob, true)]));
  }
  // A file that cannot be opened costs only itself.
  return (await Promise.allSettled(found)).flatMap((result) => (result.status === 'fulfilled' ? result.value : []));
}

/** Null if the user thinks better of it. */
export async function chooseFolder(): Promise<Source[] | null> {
  const folder = await showDirectoryPicker?.({ id: 'game', mode: 'read' }).catch(() => undefined);
  if (!folder) return null;
  await set(KEY, folder).catch(() => {});
  return filesIn(folder, folder.name);
}

/** The folder of the last visit. Reading it needs a click, since the browser asks the user again. */
export async function keptFolder(): Promise<{ name: string; read(): Promise<Source[] | null> } | null> {
  const folder = canKeepFolders ? await get<Folder | null>(KEY).catch(() => null) : null;
  if (!folder) return null;
  const read = async () =>
    (await folder.requestPermission?.({ mode: 'read' })) === 'denied' ? null : filesIn(folder, folder.name);
  return { name: folder.name, read };
}

export const forgetFolder = (): Promise<void> => set(KEY, null).catch(() => {});
