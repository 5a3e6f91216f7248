/** The files that `cm-viewer FILE…` offers to the page. */

import type { ServedFile } from '../../files/served-file.ts';
import type { Source } from '../../files/source.ts';

const listAddress = document.querySelector('meta[name="served-files"]')?.getAttribute('content');

export const isServed = Boolean(listAddress);

export async function servedSources(): Promise<Source[]> {
  if (!listAddress) return [];
  const files: ServedFile[] = await (await fetch(listAddress)).json();
  return files.map(({ url, path, inFolder, size }) => ({
    path,
    inFolder,
    blob: { url: new URL(url, location.href).href, size },
  }));
}

export function onServedChange(listener: () => void): void {
  if (listAddress) new EventSource(`${listAddress}/changes`).addEventListener('message', listener);
}
