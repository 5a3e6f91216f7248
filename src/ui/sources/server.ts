/** The files that `cm-viewer FILE…` offers to the page. */

import type { ServedFile, Source } from '../../files/source.ts';

const listAddress = document.querySelector('meta[name="served-files"]')?.getAttribute('content');

export const isServed = Boolean(listAddress);

export async function servedSources(): Promise<Source[]> {
  if (!listAddress) return [];
  const files: ServedFile[] = await (await fetch(listAddress)).json();
  return files.map(({ url, size, ...facts }) => ({ ...facts, blob: { url: new URL(url, location.href).href, size } }));
}

const ASK_EVERY_MS = 100;
const ASK_A_SILENT_SERVER_MS = 2000;

const pause = (milliseconds: number) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/**
 * Asks in turn, since a stream for each tab would use up the six connections that a browser gives one server. The
 * listener is waited for: to cut a reload short would end its worker, and with it all that need not be built again.
 */
export async function onServedChange(listener: () => Promise<void>): Promise<void> {
  for (let seen: string | undefined; listAddress; await pause(ASK_EVERY_MS)) {
    const version = await fetch(`${listAddress}/version`)
      .then((response) => response.text())
      .catch(() => undefined);
    if (version === undefined) await pause(ASK_A_SILENT_SERVER_MS);
    else if (seen !== undefined && version !== seen) await listener();
    seen = version ?? seen;
  }
}
