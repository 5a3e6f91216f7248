/** Remembers built models, so that after a save only what has changed is built again. */
import type { BuildContext } from '../build/materials.ts';
import type { CollisionFile } from '../model/collision-model.ts';

/** 64 bits of all that goes into a build. */
export class Fingerprint {
  private low = 1;
  private high = 2;

  addWords(words: Int32Array | Uint8Array): this {
    let { low, high } = this;
    for (let i = 0; i < words.length; i++) {
      low = Math.imul(low ^ words[i], 0x9e3779b1);
      high = Math.imul(high ^ words[i], 0x85ebca6b);
      low ^= low >>> 15;
      high ^= high >>> 13;
    }
    this.low = low + words.length;
    this.high = high;
    return this;
  }

  /** By their bits, since the sign of a zero changes a build. */
  addNumbers({ buffer, byteOffset, length }: Float32Array | Int32Array): this {
    return this.addWords(new Int32Array(buffer, byteOffset, length));
  }

  addText(text: string): this {
    return this.addWords(new TextEncoder().encode(text));
  }

  toString(): string {
    return `${this.low} ${this.high}`;
  }
}

interface Kept {
  file: CollisionFile;
  /** What the build was told of each material. It holds only while those answers do. */
  surfaces: Map<string, string>;
}

export class BuildCache {
  private current = new Map<string, Kept>();
  private earlier = new Map<string, Kept>();

  /** Call it after each level: what that one did not use is forgotten. */
  forgetUnused(): void {
    if (this.current.size > 0) [this.earlier, this.current] = [this.current, new Map()];
  }

  /** The caller may change what it gets. */
  async build(
    key: string,
    { surfaceOf }: BuildContext,
    make: (context: Pick<BuildContext, 'surfaceOf'>) => Promise<CollisionFile> | CollisionFile,
  ): Promise<CollisionFile> {
    let kept = this.current.get(key) ?? this.earlier.get(key);
    if (!kept || [...kept.surfaces].some(([material, surface]) => JSON.stringify(surfaceOf(material)) !== surface)) {
      const surfaces = new Map<string, string>();
      const noting = (material: string) => {
        const surface = surfaceOf(material);
        surfaces.set(material, JSON.stringify(surface));
        return surface;
      };
      kept = { file: await make({ surfaceOf: noting }), surfaces };
    }
    this.current.set(key, kept);
    return structuredClone(kept.file);
  }
}
