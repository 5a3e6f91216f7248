import type { Source } from '../../files/source.ts';
import { baseName } from '../../formats/names.ts';
import { checkSize } from '../../formats/text.ts';

function nameIn(url: URL): string {
  const name = baseName(url.pathname) || url.hostname;
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

/** Fetches a file that a link names. Anyone can write a link, so no cookie, password or referrer is sent. */
export async function download(
  address: string,
  signal: AbortSignal,
  progress: (fraction: number | null) => void,
): Promise<Source> {
  const url = URL.canParse(address, location.href) ? new URL(address, location.href) : undefined;
  if (url?.protocol !== 'http:' && url?.protocol !== 'https:')
    throw new Error(`${address} is not an http or https address.`);
  if (url.username || url.password) throw new Error('The address holds a name and password, which are never sent.');
  const path = nameIn(url);
  const response = await fetch(url, { signal, credentials: 'omit', referrerPolicy: 'no-referrer' }).catch(() => {
    // Browsers do not let a page tell these two apart.
    throw new Error(
      `${url} could not be fetched: the server cannot be reached, or refuses cross-origin requests (CORS). Download the file and drop it here.`,
    );
  });
  if (!response.ok) {
    throw new Error(
      `${url} ${response.status === 404 ? 'was not found' : 'was refused'}: the server answered ${response.status}.`,
    );
  }
  const declared = Number(response.headers.get('content-length'));
  checkSize(path, declared);
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  for (const reader = response.body?.getReader(); reader; ) {
    const { value } = await reader.read().catch(() => {
      throw new Error(`${url} broke off after ${size} bytes.`);
    });
    if (!value) break;
    size += value.length;
    checkSize(path, size);
    chunks.push(value);
    progress(size <= declared ? size / declared : null);
  }
  return { path, blob: new Blob(chunks) };
}
