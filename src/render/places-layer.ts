/** The places of a sweep, as a wash over the floor, in one draw call. */
import { BufferAttribute, InstancedBufferAttribute, InstancedBufferGeometry, Mesh, ShaderMaterial } from 'three';
import type { Bounds } from '../model/bounds.ts';
import { PLACE_COLOURS } from './palette.ts';
import { geometryOf } from './solid-geometry.ts';

const VERTEX_SHADER = /* glsl */ `
attribute vec4 place;
uniform vec3 colours[${PLACE_COLOURS.length}];
uniform vec3 low;
uniform vec3 high;
varying vec3 colour;

void main() {
  colour = colours[int(place.w)];
  // Each tile fills its cell, and slides toward the eye to keep clear of a sloping floor.
  vec3 corner = vec3((floor(place.xy / 32.0) + 0.5) * 32.0 + 16.0 * position.xy, place.z + 1.0);
  vec4 seen = modelViewMatrix * vec4(corner, 1.0);
  if (isOrthographic) seen.z += 4.0;
  else seen.xyz *= 0.998;
  bool isCut = any(lessThan(place.xyz, low - 1.0)) || any(greaterThan(place.xyz, high + 1.0));
  gl_Position = isCut ? vec4(2.0, 2.0, 2.0, 1.0) : projectionMatrix * seen;
}`;

export class PlacesLayer {
  private readonly uniforms = {
    colours: { value: PLACE_COLOURS.flat() },
    low: { value: [0, 0, 0] },
    high: { value: [0, 0, 0] },
  };
  readonly mesh = Object.assign(
    new Mesh(
      geometryOf(null),
      new ShaderMaterial({
        vertexShader: VERTEX_SHADER,
        fragmentShader: 'varying vec3 colour; void main() { gl_FragColor = vec4(colour, 0.7); }',
        uniforms: this.uniforms,
        transparent: true,
        depthWrite: false,
      }),
    ),
    { frustumCulled: false, visible: false, renderOrder: 8 },
  );

  /** Each place is x, y, z and its number in PLACE_COLOURS. */
  setPlaces(batches: ArrayLike<number>[]): void {
    const places = new Float32Array(batches.reduce((sum, { length }) => sum + length, 0));
    let at = 0;
    for (const batch of batches) {
      places.set(batch, at);
      at += batch.length;
    }
    const position = new BufferAttribute(
      new Float32Array([-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, -1, 0, 1, 1, 0, -1, 1, 0]),
      3,
    );
    this.mesh.geometry.dispose();
    this.mesh.geometry = Object.assign(
      geometryOf({ position, place: new InstancedBufferAttribute(places, 4) }, new InstancedBufferGeometry()),
      { instanceCount: at / 4 },
    );
    this.mesh.visible = at > 0;
  }

  setSection(section: Bounds): void {
    const finite = section.map((x) => Math.max(-1e30, Math.min(x, 1e30)));
    this.uniforms.low.value = finite.slice(0, 3);
    this.uniforms.high.value = finite.slice(3);
  }
}
