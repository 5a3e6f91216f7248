/** The files that `cm-viewer FILE…` offers to the page. */

import type { ServedFile, Source } from '../../files/source.ts';

const listAddress = document.querySelector('meta[name="served-files"]')?.getAttribute('content');

export const isServed = Boolean(listAddress);

export async function servedSources(): Promise<Source[]> {
  if (!listAddress) return [];
  const files: ServedFile[] = await (await fetch(listAddress)).json();
  return files.map(({ url, size, ...facts }) => ({ ...facts, blob: { url: new URL(url, location.href).href, size } }));
}

const ASK_EVERY_MS = 200;

/** Asks in turn, since a stream for each tab would use up the six connections that a browser gives one server. */
export async function onServedChange(listener: () => void): Promise<void> {
  for (let seen: string | undefined; listAddress; await new Promise((resolve) => setTimeout(resolve, ASK_EVERY_MS))) {
    const version = await fetch(`${listAddress}/version`)
      .then((response) => response.text())
      .catch(() => undefined);
    if (version === undefined) await new Promise((resolve) => setTimeout(resolve, 10 * ASK_EVERY_MS));
    else if (seen !== undefined && version !== seen) listener();
    seen = version ?? seen;
  }
}
