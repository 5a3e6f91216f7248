/** Where the games keep a prop's own collision file, and where the BFG edition keeps its binary caches. */
import { stemOf } from '../formats/names.ts';
import type { Entry } from './entries.ts';
import type { FileSystem } from './file-system.ts';

/** The collision file of a render model. `find` gives the file that has a game path. */
export function findHull(find: (gamePath: string) => Entry | undefined, modelName: string): Entry | undefined {
  const stem = stemOf(modelName);
  const paths = [`${stem}.cm`, `${stem}.bcmodel`, `generated/collision/${stem}.bcmodel`, `generated/cm/${stem}.cmb`];
  return paths.reduce<Entry | undefined>((found, path) => found ?? find(path), undefined);
}

export const isHullPath = (gamePath = ''): boolean => /^(generated\/(collision|cm)\/)?models\//i.test(gamePath);

/** The binary that the BFG edition has made of a text file. It may go on using that after the text has changed. */
export function binaryCacheOf(system: FileSystem, text: Entry): Entry | undefined {
  const stem = /^(.*)\.cm$/i.exec(system.catalog.gamePathOf(text) ?? '')?.[1];
  const paths = stem ? [`generated/collision/${stem}.bcmodel`, `generated/${stem}.bcm`] : [];
  return paths.flatMap((path) => system.copies(path)).find(({ key }) => key.includes('generated/'));
}

/** Whether a binary under generated/ is only the cache of a text file that is at hand. */
export function isBinaryCache(system: FileSystem, entry: Entry): boolean {
  const stem = /^generated\/(?:collision\/)?(.*)\.\w+$/i.exec(system.catalog.gamePathOf(entry) ?? '')?.[1];
  return stem !== undefined && system.find(`${stem}.cm`) !== undefined;
}
