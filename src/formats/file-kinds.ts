/** The table of the kinds of file, and what to say about a file that is of none of them. */

import type { CollisionFile } from '../model/collision-model.ts';
import { isBinaryModel, parseBcm } from './bcm.ts';
import { type Progress, parseCm } from './cm.ts';
import { isCmb, parseCmb } from './cmb.ts';
import { InputError } from './input-error.ts';
import { baseName, extensionOf } from './names.ts';
import { checkSize, decodeName, plainBytes } from './text.ts';

interface KindFacts {
  /** Matches the file's own name. */
  name: RegExp;
  /** The folders of a game folder in which the game keeps it. */
  folders?: string[];
  /** It can be opened by itself, as a level or as a hull. */
  canOpen?: boolean;
  /** The type of the declarations in it that name no type. */
  declares?: string;
  /** It is no file of the game. Only the page opens it, and it is never sought in a folder. */
  isOverlay?: boolean;
}

const KINDS = {
  collision: { name: /\.(cm|cmb|bcm|bcmodel)$/i, folders: ['maps', 'models'], canOpen: true },
  map: { name: /\.(map|pfb|entities)$/i, folders: ['maps'], canOpen: true },
  proc: { name: /\.proc$/i, folders: ['maps'] },
  mesh: { name: /\.(ase|lwo|obj)$/i, folders: ['models'], canOpen: true },
  materials: { name: /\.mtr$/i, folders: ['materials'], declares: 'material' },
  definitions: { name: /\.def$/i, folders: ['def'], declares: 'entitydef' },
  skins: { name: /\.skin$/i, folders: ['skins'], declares: 'skin' },
  archive: { name: /\.(pk4|zip)$/i },
  /** A marker is never read. That it is there tells what its folder or archive is. */
  marker: { name: /^(darkmod\.txt|addon\.conf)$/i },
  walks: { name: /\.jsonl?$/i, isOverlay: true },
  report: { name: /\.html?$/i, isOverlay: true },
  points: { name: /\.lin$/i, isOverlay: true },
} satisfies Record<string, KindFacts>;

export type FileKind = keyof typeof KINDS;
export type DeclarationKind = 'materials' | 'definitions' | 'skins';

export const FILE_KINDS: Record<FileKind, KindFacts> = KINDS;
const ALL_KINDS = Object.keys(KINDS) as FileKind[];

export const USABLE_FILES = 'a .cm, .map, .pk4, render model, material or definition';

function findKind(path: string, isOverlay: boolean): FileKind | undefined {
  const name = baseName(path);
  return ALL_KINDS.find((kind) => Boolean(FILE_KINDS[kind].isOverlay) === isOverlay && KINDS[kind].name.test(name));
}

/** The kind of a file of the game, by its name. */
export const kindByName = (path: string): FileKind | undefined => findKind(path, false);

export const overlayKindOf = (path: string): FileKind | undefined => findKind(path, true);

/** A prefab is a part of a map, which the editor saves for use in others. */
export const isPrefab = (path: string): boolean => extensionOf(path) === 'pfb';

/** Whether the start of a collision file is that of one prop's or moveable's, as opposed to a map's. */
export function startsAsHull(bytes: Uint8Array): boolean {
  const [, crc, name] = /^\s*CM\s*"[^"]*"\s*(\d+)\s*collisionModel\s*"([^"]*)"/i.exec(headOf(bytes)) ?? [];
  return isBinaryModel(bytes) || (name !== undefined && isHullName(name, Number(crc)));
}

export const isHullName = (name: string, crc: number): boolean =>
  !/^world(map\d*|spawn)$/i.test(name) && (crc === 0 || /[./\\]/.test(name));

const headOf = (bytes: Uint8Array): string => decodeName(plainBytes(bytes.subarray(0, 4096)));

/** For a file whose name says nothing, such as crate.cm.txt. The first few kilobytes are enough. */
export function kindByContent(bytes: Uint8Array): FileKind | undefined {
  const head = headOf(bytes);
  if (isBinaryModel(bytes) || isCmb(bytes) || /^\s*CM\s*"/m.test(head)) return 'collision';
  return head.startsWith('PK\x03\x04') ? 'archive' : undefined;
}

const BESIDE = 'Open the .cm of the same name, which lies beside it';
const STRANGERS: { extension?: RegExp; start?: RegExp; what: string }[] = [
  {
    extension: /^cmc$/,
    what: 'a Quake 4 collision file as a stream of tokens (.cmc). Open the text .cm that it was made from',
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
  {
    extension: /^(mapx|pfbx)$/,
    start: /^\s*<\?xml[^>]*>\s*<map\s/,
    what: "a map in DarkRadiant's portable format, which no game reads. Save it as .map, and open that",
  },
  { extension: /^lin$/, what: 'a point file. Open its .map in the page, and drop the point file on that' },
  { extension: /^resources$/, what: 'a BFG resource container. Extract it, and open a .bcm or .bcmodel from it' },
  { extension: /^(rar|7z|gz|tar)$/, what: 'an archive that is not a zip. Unpack it, and open the .cm from it' },
  { start: /^version https:\/\/git-lfs/, what: 'a Git LFS pointer. Run git lfs pull to get the file' },
  {
    start: /<meta name="generator" content="cm-viewer">/,
    what: 'a report. Open it by a double click, or drop it on the viewer',
  },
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
  if (isCmb(bytes) || (extensionOf(path) === 'cmb' && kindByContent(bytes) === undefined)) return parseCmb(path, bytes);
  const isNamedBinary = extensionOf(path).startsWith('bcm') && kindByContent(bytes) === undefined;
  return isBinaryModel(bytes) || isNamedBinary ? parseBcm(path, bytes) : parseCm(path, bytes, progress);
}
