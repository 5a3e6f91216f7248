/** A map's brushes and patches, packed in a few arrays so that they pass between threads at once. */

import { vec3At } from '../model/collision-model.ts';
import { List } from '../model/list.ts';
import type { PlaneEquation } from '../model/vector32.ts';
import { NameTable } from './row-lists.ts';

export interface Primitives {
  line: Int32Array;
  /** Primitive i owns the rows from start[i] up to start[i + 1]. */
  start: Int32Array;
  /** Four numbers a row: the plane of a brush's side, or a patch's control point and a 0. */
  rows: Float32Array;
  /** For each row, its place in `materials`. */
  rowMaterial: Int32Array;
  /** Four numbers a primitive: a patch's width, height and two step counts. A brush has width 0. */
  grid: Int32Array;
  /** As the file spells them. */
  materials: string[];
}

export interface Brush {
  kind: 'brush';
  line: number;
  sides: { plane: PlaneEquation; material: string }[];
}

export interface Patch {
  kind: 'patch';
  line: number;
  material: string;
  /** Point j of group i. */
  points: [number, number, number][][];
  /** Null for a patchDef2, which is refined until it is flat enough. */
  steps: [number, number] | null;
}

export type Primitive = Brush | Patch;

/** In place of the step counts of a patchDef2. */
export const NO_STEPS = -1;

export class PrimitiveLists {
  private readonly line = new List<Int32Array>(Int32Array);
  private readonly start = new List<Int32Array>(Int32Array);
  private readonly rows = new List<Float32Array>(Float32Array);
  private readonly rowMaterial = new List<Int32Array>(Int32Array);
  private readonly grid = new List<Int32Array>(Int32Array);
  private readonly materials = new NameTable();

  get count(): number {
    return this.line.length;
  }

  begin(line: number, grid = [0, 0, 0, 0]): void {
    this.line.push(line);
    this.start.push(this.rowMaterial.length);
    this.grid.append(grid);
  }

  /** Its place in `materials`. */
  material(name: string): number {
    return this.materials.indexOf(name);
  }

  addRow(numbers: Float32Array, material: number): void {
    const at = this.rows.extend(4);
    for (let k = 0; k < 4; k++) this.rows.data[at + k] = numbers[k];
    this.rowMaterial.push(material);
  }

  finish(): Primitives {
    this.start.push(this.rowMaterial.length);
    const [line, start, rowMaterial, grid] = [this.line, this.start, this.rowMaterial, this.grid].map((list) =>
      list.copy(),
    );
    return { line, start, rows: this.rows.copy(), rowMaterial, grid, materials: this.materials.names };
  }
}

export function primitiveAt({ line, start, rows, rowMaterial, grid, materials }: Primitives, index: number): Primitive {
  const [first, width, height] = [start[index], grid[4 * index], grid[4 * index + 1]];
  if (width === 0) {
    const sides: Brush['sides'] = [];
    for (let row = first, at = 4 * first; row < start[index + 1]; row++, at += 4) {
      sides.push({
        plane: [rows[at], rows[at + 1], rows[at + 2], rows[at + 3]],
        material: materials[rowMaterial[row]],
      });
    }
    return { kind: 'brush', line: line[index], sides };
  }
  const points: Patch['points'] = [];
  for (let i = 0; i < width; i++) {
    points.push([]);
    for (let j = 0; j < height; j++) points[i].push(vec3At(rows, 4 * (first + i * height + j)));
  }
  const [u, v] = [grid[4 * index + 2], grid[4 * index + 3]];
  const steps: Patch['steps'] = u === NO_STEPS ? null : [u, v];
  return { kind: 'patch', line: line[index], material: materials[rowMaterial[first]], points, steps };
}
