/** The ways a user hands over files: dropping them, or choosing them in a dialog. */

import type { Source } from '../../files/source.ts';
import { kindByName, USABLE_FILES } from '../../formats/file-kinds.ts';
import { messageOf } from '../../formats/input-error.ts';
import { nextTask } from '../../model/next-task.ts';
import { button, h } from '../dom.ts';

type OnFiles = (sources: Source[]) => void;

const ENTRIES_AT_ONCE = 100;
const collator = new Intl.Collator();
let handed = 0;

/** The browser refuses to read a file that has changed since it was handed over, so each handing is one version. */
export const handedOver = (path: string, blob: File, inFolder?: true): Source => ({
  path,
  blob,
  inFolder,
  version: String(++handed),
});

const looseFile = (file: File): Source => handedOver(file.name, file);

/** A game's folder is mostly textures and sounds, which are passed over unopened. */
async function filesUnder(entry: FileSystemEntry): Promise<Source[]> {
  if (entry.isFile) {
    if (!kindByName(entry.name)) return [];
    const blob = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [handedOver(entry.fullPath.replace(/^\//, ''), blob, true)];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const children: FileSystemEntry[] = [];
  for (let batch: FileSystemEntry[] | undefined; batch?.length !== 0; ) {
    batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    children.push(...batch);
  }
  // A dangling link or an unreadable file costs only itself.
  children.sort((a, b) => collator.compare(a.name, b.name));
  const found: Source[][] = [];
  for (let at = 0; at < children.length; at += ENTRIES_AT_ONCE) {
    // Without a pause, the browser hands over all of a folder's files in one long task.
    if (at > 0) await nextTask();
    const batch = children.slice(at, at + ENTRIES_AT_ONCE);
    found.push(...(await Promise.all(batch.map((child) => filesUnder(child).catch(() => [])))));
  }
  return found.flat();
}

export const NOTHING_USABLE = `Expected ${USABLE_FILES} in the folder, found none.`;

export function acceptDrops(onFiles: OnFiles, onError: (message: string) => void): void {
  const hasFiles = (event: DragEvent) => event.dataTransfer?.types.includes('Files') ?? false;
  const showTarget = (isOver: boolean) => document.body.classList.toggle('dropping', isOver);
  window.addEventListener('dragover', (event) => {
    if (showTarget(hasFiles(event))) event.preventDefault();
  });
  window.addEventListener('dragleave', (event) => showTarget(event.relatedTarget !== null && hasFiles(event)));
  window.addEventListener('drop', async (event) => {
    showTarget(false);
    if (!hasFiles(event)) return;
    event.preventDefault();
    // The items are gone once this handler first waits.
    const found = [...(event.dataTransfer?.items ?? [])].map((item) => {
      const file = item.getAsFile();
      // Asking takes a while for each, and of our kinds only an archive lends its name to a folder.
      const entry = (kindByName(file?.name ?? '') ?? 'archive') === 'archive' ? item.webkitGetAsEntry() : null;
      return entry?.isDirectory ? filesUnder(entry) : file ? [looseFile(file)] : [];
    });
    try {
      const sources = (await Promise.all(found)).flat();
      if (sources.length > 0) onFiles(sources);
      else onError(NOTHING_USABLE);
    } catch (error) {
      onError(`The folder could not be read: ${messageOf(error)}`);
    }
  });
}

/** A button, and the hidden input whose dialog it opens. With `onNone` it picks a folder. */
export function fileButton(label: string, onFiles: OnFiles, onNone?: (message: string) => void): HTMLElement {
  const input = h('input', { type: 'file', multiple: true, hidden: true, 'aria-label': label });
  input.webkitdirectory = onNone !== undefined;
  input.addEventListener('change', () => {
    const files = [...(input.files ?? [])];
    input.value = '';
    const inFolder = (blob: File) => (kindByName(blob.name) ? handedOver(blob.webkitRelativePath, blob, true) : []);
    const sources = onNone ? files.flatMap(inFolder) : files.map(looseFile);
    if (sources.length > 0) onFiles(sources);
    else if (files.length > 0) onNone?.(NOTHING_USABLE);
  });
  return h(
    'span',
    {},
    button(label, () => input.click()),
    input,
  );
}
