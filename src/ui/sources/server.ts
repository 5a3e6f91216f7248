/** The files that `cm-viewer FILE…` offers to the page. */

import type { ServedFile, Source } from '../../files/source.ts';

const listAddress = document.querySelector('meta[name="served-files"]')?.getAttribute('content');

export const isServed = Boolean(listAddress);

/** The files as they are now. The server's `version` rises with each save. */
export async function listServed(): Promise<{ sources: Source[]; version: number }> {
  if (!listAddress) return { sources: [], version: 0 };
  const response = await fetch(listAddress);
  const files: ServedFile[] = await response.json();
  return {
    sources: files.map(({ url, size, ...facts }) => ({
      ...facts,
      blob: { url: new URL(url, location.href).href, size },
    })),
    version: Number(response.headers.get('files-version')),
  };
}

const ASK_EVERY_MS = 100;
const ASK_A_SILENT_SERVER_MS = 2000;

const pause = (milliseconds: number) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/**
 * Asks again and again, since a stream for each tab would use up the six connections that a browser gives one server.
 * The version is null while the server does not answer.
 */
export async function pollServer(onVersion: (version: number | null) => void): Promise<void> {
  for (; listAddress; await pause(ASK_EVERY_MS)) {
    const version = await fetch(`${listAddress}/version`)
      .then((response) => response.text())
      .then(Number, () => Number.NaN);
    onVersion(Number.isNaN(version) ? null : version);
    if (Number.isNaN(version)) await pause(ASK_A_SILENT_SERVER_MS);
  }
}
