/** Tells what a file is, and what to say about one that cannot be opened. */

import type { CollisionFile } from '../model/collision-model.ts';
import { isBinaryModel, parseBcm } from './bcm.ts';
import { type Progress, parseCm } from './cm.ts';
import { InputError } from './input-error.ts';
import { baseName, extensionOf } from './names.ts';
import { checkSize, decodeName, plainBytes } from './text.ts';

const EXTENSIONS = {
  collision: ['cm', 'bcm', 'bcmodel'],
  map: ['map'],
  proc: ['proc'],
  mesh: ['ase', 'lwo', 'obj'],
  materials: ['mtr'],
  definitions: ['def'],
  skins: ['skin'],
  archive: ['pk4', 'zip'],
};

/** A marker is never read: that it is there tells what its folder or archive is. */
export type FileKind = keyof typeof EXTENSIONS | 'marker';

const KINDS = new Map(Object.entries(EXTENSIONS).flatMap(([kind, all]) => all.map((one) => [one, kind as FileKind])));

export const USABLE_FILES = 'a .cm, .map, .pk4, render model, material or definition';

export const kindByName = (path: string): FileKind | undefined =>
  /^(darkmod\.txt|addon\.conf)$/i.test(baseName(path)) ? 'marker' : KINDS.get(extensionOf(path));

/** Whether the start of a collision file is that of one prop's or moveable's, as opposed to a map's. */
export function startsAsHull(bytes: Uint8Array): boolean {
  const [, crc, name] = /^\s*CM\s*"[^"]*"\s*(\d+)\s*collisionModel\s*"([^"]*)"/i.exec(headOf(bytes)) ?? [];
  return isBinaryModel(bytes) || (name !== undefined && isHullName(name, Number(crc)));
}

export const isHullName = (name: string, crc: number): boolean =>
  !/^world(map|spawn)$/i.test(name) && (crc === 0 || /[./\\]/.test(name));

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
    extension: /^(ma|md3|md5mesh|md5r|blwo|base)$/,
    start: /^(FORM.{4}LWO|\*3DSMAX_ASCIIEXPORT|MD5Version)/s,
    what: 'a render model. Open the .cm of the same name, or a model that is named .ase, .lwo or .obj',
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
  const what = known?.what ?? 'a file of another kind. Open a .cm, .map, .ase, .lwo, .obj or .pk4';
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
