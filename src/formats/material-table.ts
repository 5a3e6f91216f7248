import { InputError } from './input-error.ts';
import { materialName } from './names.ts';
import { textLines } from './text.ts';

export type MaterialTable = Map<string, { contents: number; isTwoSided: boolean }>;

/** Reads rows of a material name, a tab, its contents as a number, and maybe `twosided`. Blank rows and # comments are skipped. */
export function parseMaterialTable(file: string, bytes: Uint8Array): MaterialTable {
  const table: MaterialTable = new Map();
  textLines(bytes).forEach((row, index) => {
    if (/^\s*(#|$)/.test(row)) return;
    const [name, contents, ...rest] = row
      .trim()
      .split('\t')
      .map((cell) => cell.trim().replace(/^"(.*)"$/, '$1'))
      .filter(Boolean);
    // Spreadsheets write 3 as 3.0 or 3.00E+00. But 4.000 may be four thousand.
    const isWhole =
      Number.isInteger(Number(contents)) && Math.abs(Number(contents)) < 2 ** 32 && !/\.\d{3}$/.test(contents);
    const isTwoSided = rest.join().toLowerCase() === 'twosided';
    if (!isWhole || (rest.length > 0 && !isTwoSided)) {
      const found = JSON.stringify(row.slice(0, 80));
      throw new InputError(file, index + 1, `expected a material, a tab and a whole number, found ${found}`);
    }
    table.set(materialName(name), { contents: Number(contents) | 0, isTwoSided });
  });
  return table;
}
