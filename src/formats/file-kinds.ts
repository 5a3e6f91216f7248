/** Tells what a file is, and what to say about one that cannot be opened. */
import type { CollisionFile } from '../model/collision-model.ts';
import { isBinaryModel, parseBcm } from './bcm.ts';
import { type Progress, parseCm } from './cm.ts';
import { InputError } from './input-error.ts';
import { extensionOf } from './names.ts';
import { checkSize, decodeName, plainBytes } from './text.ts';

export type FileKind = 'collision' | 'map' | 'materials' | 'archive';

const KINDS: [RegExp, FileKind][] = [
  [/^(cm|bcm|bcmodel)$/, 'collision'],
  [/^map$/, 'map'],
  [/^mtr$/, 'materials'],
  [/^(pk4|zip)$/, 'archive'],
];

export const kindByName = (path: string): FileKind | undefined =>
  KINDS.find(([extension]) => extension.test(extensionOf(path)))?.[1];

const headOf = (bytes: Uint8Array): string => decodeName(plainBytes(bytes.subarray(0, 4096)));

/** For a file whose name says nothing, such as crate.cm.txt. The first few kilobytes are enough. */
export function kindByContent(bytes: Uint8Array): FileKind | undefined {
  const head = headOf(bytes);
  if (isBinaryModel(bytes) || /^\s*CM\s*"/m.test(head)) return 'collision';
  return head.startsWith('PK\x03\x04') ? 'archive' : undefined;
}

const BESIDE = 'Open the .cm of the same name, which lies beside it';
const STRANGERS: { extension?: RegExp; start?: RegExp; what: string }[] = [
  {
    extension: /^cmb$/,
    what: "a Quake Wars binary collision file (.cmb), whose layout is not known. Open the text .cm that the game's compiler writes",
  },
  { extension: /^b?proc[bc]?$/, start: /^(mapProcFile|PROC\s)/, what: `a map's render geometry (.proc). ${BESIDE}` },
  { extension: /^b?aas/, start: /^DewmAAS/, what: `a map's navigation data for monsters (.aas). ${BESIDE}` },
  {
    extension: /^(lwo|ase|obj|ma|md5mesh|md5r|blwo|base)$/,
    start: /^(FORM.{4}LWO|\*3DSMAX_ASCIIEXPORT|MD5Version)/s,
    what: 'a render model. Open the .cm of the same name, or export one from the editor',
  },
  {
    extension: /^(bsp|pk3)$/,
    start: /^[IVR]BSP/,
    what: 'a file of an engine other than id Tech 4. Open a .cm instead',
  },
  { extension: /^resources$/, what: 'a BFG resource container. Extract it, and open a .bcm or .bcmodel from it' },
  { extension: /^(rar|7z|gz|tar)$/, what: 'an archive that is not a zip. Unpack it, and open the .cm from it' },
  { start: /^version https:\/\/git-lfs/, what: 'a Git LFS pointer. Run git lfs pull to get the file' },
  { extension: /^html?$/, start: /^\s*<(!doctype|html)/i, what: 'a web page. Open the raw .cm file that it shows' },
];

export function strangerError(path: string, bytes: Uint8Array): InputError {
  const known = strangerByContent(bytes) ?? STRANGERS.find(({ extension }) => extension?.test(extensionOf(path)));
  const what = known?.what ?? 'a file of another kind. Open a .cm, .bcm, .bcmodel or .pk4, with its .map and .mtr';
  return new InputError(path, 1, `expected a collision model, found ${what}`);
}

function strangerByContent(bytes: Uint8Array) {
  const head = headOf(bytes);
  return STRANGERS.find(({ start }) => start?.test(head));
}

export function parseCollisionFile(path: string, bytes: Uint8Array, progress?: Progress): CollisionFile {
  checkSize(path, bytes.length);
  if (bytes.length === 0) throw new InputError(path, 1, 'expected a collision model, found an empty file');
  if (strangerByContent(bytes)) throw strangerError(path, bytes);
  const isNamedBinary = extensionOf(path).startsWith('bcm') && kindByContent(bytes) === undefined;
  return isBinaryModel(bytes) || isNamedBinary ? parseBcm(path, bytes) : parseCm(path, bytes, progress);
}
