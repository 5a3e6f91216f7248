import { InputError } from './input-error.ts';
import { materialName } from './names.ts';
import { textLines } from './text.ts';

/** Reads rows of a material name, a tab, and its contents as a number. Blank rows and # comments are skipped. */
export function parseMaterialTable(file: string, bytes: Uint8Array): Map<string, number> {
  const table = new Map<string, number>();
  textLines(bytes).forEach((row, index) => {
    if (/^\s*(#|$)/.test(row)) return;
    const [name, contents = '', ...rest] = row
      .trim()
      .split('\t')
      .map((cell) => cell.trim().replace(/^"(.*)"$/, '$1'));
    if (!/^(-?\d{1,10}|0x[\da-f]{1,8})$/i.test(contents) || rest.length > 0) {
      const found = JSON.stringify(row.slice(0, 80));
      throw new InputError(file, index + 1, `expected a material, a tab and a whole number, found ${found}`);
    }
    table.set(materialName(name), Number(contents) | 0);
  });
  return table;
}
