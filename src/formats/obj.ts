/** Wavefront .obj files, as The Dark Mod reads them. */

import type { Spellings, Vec3 } from '../model/collision-model.ts';
import { f32 } from '../model/float32.ts';
import { MAX_MESH_TRIANGLES } from '../model/limits.ts';
import type { Remark } from '../model/remark.ts';
import { InputError } from './input-error.ts';
import type { Mesh, MeshPart } from './mesh.ts';
import { byteText, plainBytes, readName } from './text.ts';

export function parseObj(file: string, bytes: Uint8Array): Mesh {
  const vertices: Vec3[] = [];
  const parts = new Map<string, MeshPart>();
  const spellings: Spellings = new Map();
  const remarks: Remark[] = [];
  const partOf = (material: string) => {
    const part = parts.get(material) ?? { material, triangles: [] };
    parts.set(material, part);
    return part;
  };
  let [material, triangles] = ['_default', 0];
  const lines = byteText(plainBytes(bytes)).split(/\r*\n|\r/);
  for (const [index, line] of lines.entries()) {
    const fail = (expected: string): never => {
      throw new InputError(file, index + 1, `expected ${expected}, found ${JSON.stringify(line.slice(0, 80))}`);
    };
    const [keyword, ...words] = line.split(/[ \t]+/).filter(Boolean);
    if (line.includes('\0')) fail('text with no NUL byte');
    if (keyword === 'v') {
      const vertex = [0, 1, 2].map((k) => f32(Number(words[k]))) as Vec3;
      vertices.push(vertex.every(Number.isFinite) ? vertex : fail('three finite numbers after "v"'));
    } else if (keyword === 'usemtl') {
      material = readName(
        Uint8Array.from(words.join(' '), (byte) => byte.charCodeAt(0)),
        spellings,
      );
      partOf(material);
    } else if (keyword === 'f') {
      const [p, q, r] = [0, 1, 2].map((k) => {
        const number = Number(
          /^(-?\d+)\/-?\d+\/-?\d+$/.exec(words[k] ?? '')?.[1] ??
            fail('three corners as v/t/n: the game needs texture coordinates and normals'),
        );
        return (
          vertices[number < 0 ? vertices.length + number : number - 1] ??
          fail(`vertex numbers up to ${vertices.length}`)
        );
      });
      if (++triangles > MAX_MESH_TRIANGLES) fail(`at most the limit of ${MAX_MESH_TRIANGLES} faces`);
      if (words.length > 3 && remarks.length === 0)
        remarks.push({ file, line: index + 1, message: 'the game uses only the first three corners of a face.' });
      partOf(material).triangles.push([q, r, p]);
    }
  }
  if (triangles === 0)
    throw new InputError(file, lines.length, 'expected a face, found none up to the end of the file');
  return { parts: [...parts.values()], spellings, remarks };
}
