/** The one shader of polygons and brushes. It hides and colours by looking each vertex's tag up in two textures. */
import { WALKABLE_Z } from '../player/slide-move.ts';
import { COLOUR_MODES, COLOURS, type ColourMode, DEAREST_COST, type Rgb } from './palette.ts';

export const LOOKUP_WIDTH = 1024;

const vec3 = (colour: Rgb): string => `vec3(${colour.map((x) => x.toFixed(3))})`;
const modeIs = (mode: ColourMode): string => `colourMode == ${COLOUR_MODES.indexOf(mode)}`;

/** Which classes a pass draws. */
export const OPAQUE_CLASSES = 1;
export const CLEAR_CLASSES = 2;

export const VERTEX_SHADER = /* glsl */ `
attribute vec4 tag;
uniform sampler2D classes;
uniform sampler2D placements;
uniform int colourMode;
uniform int drawnClasses;
uniform bool showsShell;
uniform bool isLine;
uniform float pull;
uniform float dim;
uniform vec4 tint;
uniform float clearAlpha;
varying vec4 colour;
varying float height;

vec4 lookUp(sampler2D table, float row) {
  return texelFetch(table, ivec2(int(row) % ${LOOKUP_WIDTH}, int(row) / ${LOOKUP_WIDTH}), 0);
}

vec3 colourOf(vec3 own) {
  if (${modeIs('normal')}) return 0.5 + 0.42 * normal;
  if (${modeIs('slope')}) {
    return normal.z >= ${WALKABLE_Z} ? ${vec3(COLOURS.walkable)} : normal.z > 0.01 ? ${vec3(COLOURS.steep)} : ${vec3(COLOURS.wall)};
  }
  if (${modeIs('cost')}) return mix(${vec3(COLOURS.cheap)}, ${vec3(COLOURS.dear)}, clamp(tag.w / ${DEAREST_COST}.0, 0.0, 1.0));
  return own;
}

void main() {
  vec4 entry = lookUp(classes, tag.y);
  float presence = lookUp(placements, tag.x).a;
  bool isClear = entry.a < 0.75 || presence < 0.75;
  vec3 toEye = isOrthographic ? vec3(0.0, 0.0, 1.0) : normalize(cameraPosition - position);
  float range = isOrthographic ? 2.0 / projectionMatrix[1][1] : distance(cameraPosition, position);
  float facing = dot(normal, toEye);
  bool isHidden = entry.a == 0.0 || presence == 0.0 || (tag.w < 0.0 && !showsShell)
    || (drawnClasses & (isClear ? ${CLEAR_CLASSES} : ${OPAQUE_CLASSES})) == 0
    // Lines go with their faces, or the ceilings that culling removes would stay as a cobweb.
    || (isLine && !isClear && facing < 0.0);
  if (isHidden) {
    gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
    return;
  }

  vec3 base = colourOf(entry.rgb);
  float light = 0.66 + 0.2 * normal.z + 0.15 * dot(normal.xy, vec2(0.45, -0.85)) + 0.16 * abs(facing);
  if (isLine && isClear) colour = vec4(base, facing < 0.0 ? 0.25 : 0.7);
  // Volumes wrap whole rooms. Seen from afar they thin out, or the level would drown in them.
  else if (isClear) colour = vec4(base, clearAlpha * (facing < 0.0 ? 0.2 : 1.0) * mix(1.0, 0.4, smoothstep(600.0, 4000.0, range)));
  else if (isLine || tint.a < 1.0) colour = tint;
  else colour = vec4(base * light, 1.0);
  colour.rgb = mix(colour.rgb, vec3(0.5 * dot(colour.rgb, vec3(0.33))), dim);
  height = position.z;

  // Flush surfaces are kept apart by sliding them toward the eye by a share of their distance, which moves
  // nothing in the picture and works at any scale. Each material slides a little differently.
  float slide = pull + mod(tag.y, 8.0) * 4e-5;
  vec4 seen = modelViewMatrix * vec4(position, 1.0);
  if (isOrthographic) seen.z *= 1.0 - 0.1 * slide;
  else seen.xyz *= 1.0 - slide;
  gl_Position = projectionMatrix * seen;
}`;

export const FRAGMENT_SHADER = /* glsl */ `
uniform float cut;
varying vec4 colour;
varying float height;

void main() {
  if (height > cut) discard;
  gl_FragColor = colour;
}`;
