import { f32, type Plane, type Scalar, UNSET, type Vec } from '../model/float32.ts';

/** An axis-aligned box, in the engine's arithmetic. The boundary is inside. */
export class Box {
  minX = UNSET;
  minY = UNSET;
  minZ = UNSET;
  maxX = UNSET;
  maxY = UNSET;
  maxZ = UNSET;

  load(boxes: Float32Array, index: number): this {
    this.minX = boxes[6 * index];
    this.minY = boxes[6 * index + 1];
    this.minZ = boxes[6 * index + 2];
    this.maxX = boxes[6 * index + 3];
    this.maxY = boxes[6 * index + 4];
    this.maxZ = boxes[6 * index + 5];
    return this;
  }

  clear(): void {
    this.minX = this.minY = this.minZ = Infinity;
    this.maxX = this.maxY = this.maxZ = -Infinity;
  }

  include({ x, y, z }: Vec): void {
    if (x < this.minX) this.minX = x;
    if (y < this.minY) this.minY = y;
    if (z < this.minZ) this.minZ = z;
    if (x > this.maxX) this.maxX = x;
    if (y > this.maxY) this.maxY = y;
    if (z > this.maxZ) this.maxZ = z;
  }

  /** A box as seen from a point. Rounding keeps order, so this is also the box around its points as seen from there. */
  about(box: Box, { x, y, z }: Vec): void {
    this.minX = f32(box.minX - x);
    this.minY = f32(box.minY - y);
    this.minZ = f32(box.minZ - z);
    this.maxX = f32(box.maxX - x);
    this.maxY = f32(box.maxY - y);
    this.maxZ = f32(box.maxZ - z);
  }

  /** The space that `extent` passes through on the way from a to b, and a margin. */
  sweep(a: Vec, b: Vec, extent: Box, margin: number): void {
    this.minX = f32(f32(Math.min(a.x, b.x) + extent.minX) - margin);
    this.minY = f32(f32(Math.min(a.y, b.y) + extent.minY) - margin);
    this.minZ = f32(f32(Math.min(a.z, b.z) + extent.minZ) - margin);
    this.maxX = f32(f32(Math.max(a.x, b.x) + extent.maxX) + margin);
    this.maxY = f32(f32(Math.max(a.y, b.y) + extent.maxY) + margin);
    this.maxZ = f32(f32(Math.max(a.z, b.z) + extent.maxZ) + margin);
  }

  holds({ x, y, z }: Vec): boolean {
    return x >= this.minX && x <= this.maxX && y >= this.minY && y <= this.maxY && z >= this.minZ && z <= this.maxZ;
  }

  overlaps(boxes: Float32Array, index: number): boolean {
    const at = 6 * index;
    return (
      boxes[at + 3] >= this.minX &&
      boxes[at] <= this.maxX &&
      boxes[at + 4] >= this.minY &&
      boxes[at + 1] <= this.maxY &&
      boxes[at + 5] >= this.minZ &&
      boxes[at + 2] <= this.maxZ
    );
  }

  /** The first of a run of boxes that this one overlaps, or else `end`. */
  nextOverlapping(boxes: Float32Array, first: number, end: number): number {
    const { minX, minY, minZ, maxX, maxY, maxZ } = this;
    for (let index = first, at = 6 * first; index < end; index++, at += 6) {
      if (
        boxes[at + 3] >= minX &&
        boxes[at] <= maxX &&
        boxes[at + 4] >= minY &&
        boxes[at + 1] <= maxY &&
        boxes[at + 5] >= minZ &&
        boxes[at + 2] <= maxZ
      )
        return index;
    }
    return end;
  }

  /** Whether the box's span against a plane comes within `width` of it. */
  isNear({ normal, dist }: Plane, width: Scalar): boolean {
    const x = f32(f32(this.minX + this.maxX) * 0.5);
    const y = f32(f32(this.minY + this.maxY) * 0.5);
    const z = f32(f32(this.minZ + this.maxZ) * 0.5);
    const centre = f32(f32(f32(f32(normal.x * x) + f32(normal.y * y)) + f32(normal.z * z)) - dist);
    const onX = Math.abs(f32(f32(this.maxX - x) * normal.x));
    const onY = Math.abs(f32(f32(this.maxY - y) * normal.y));
    const onZ = Math.abs(f32(f32(this.maxZ - z) * normal.z));
    return !(f32(Math.abs(centre) - f32(f32(onX + onY) + onZ)) > width.value);
  }
}
