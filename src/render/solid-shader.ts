/** The one shader of polygons and brushes. It places, hides and colours each vertex by looking it up in tables. */

import { WALKABLE_Z } from '../games/game.ts';
import { COLOUR_MODES, COLOURS, type ColourMode, DEAREST_COST, type Rgb } from './palette.ts';

const vec3 = (colour: Rgb): string => `vec3(${colour.map((x) => x.toFixed(3))})`;
const modeIs = (mode: ColourMode): string => `colourMode == ${COLOUR_MODES.indexOf(mode)}`;

/** Which classes a pass draws. */
export const OPAQUE_CLASSES = 1;
export const CLEAR_CLASSES = 2;

export const VERTEX_SHADER = /* glsl */ `
#ifdef INSTANCES
attribute vec3 run; // The placement, the first corner, and the number of corners.
uniform sampler2D vertices;
uniform highp usampler2D corners;
#else
attribute float kind;
attribute vec4 normalAndCost;
#endif
uniform sampler2D classes;
uniform sampler2D placements; // Five rows each: the tint, the axis with the origin beside it, and the presence.
uniform int colourMode;
uniform int drawnClasses;
uniform bool showsShell;
uniform bool isLine;
uniform float pull;
uniform float dim;
uniform float variety;
uniform vec4 tint;
uniform float clearAlpha;
varying vec4 colour;
varying vec3 place;
flat varying vec4 surface; // The normal, and how strongly the grid shows.

ivec2 texelOf(int row, ivec2 size) {
  return ivec2(row % size.x, row / size.x);
}

vec4 lookUp(sampler2D table, int row) {
  return texelFetch(table, texelOf(row, textureSize(table, 0)), 0);
}

vec3 colourOf(vec3 own, vec3 normal, float cost) {
  if (${modeIs('normal')}) return 0.5 + 0.42 * normal;
  if (${modeIs('slope')}) {
    return normal.z >= ${WALKABLE_Z} ? ${vec3(COLOURS.walkable)} : normal.z > 0.01 ? ${vec3(COLOURS.steep)} : ${vec3(COLOURS.wall)};
  }
  if (${modeIs('cost')}) return mix(${vec3(COLOURS.cheap)}, ${vec3(COLOURS.dear)}, clamp(max(cost, -1.0 - cost) / ${DEAREST_COST}.0, 0.0, 1.0));
  return own;
}

void main() {
  gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
#ifdef INSTANCES
  int row = 5 * int(run.x);
  float presence = lookUp(placements, row + 4).x;
  if (presence == 0.0 || gl_VertexID >= int(run.z)) return;
  int vertex = 2 * int(texelFetch(corners, texelOf(int(run.y) + gl_VertexID, textureSize(corners, 0)), 0).x);
  vec4 local = lookUp(vertices, vertex);
  vec4 normalAndCost = lookUp(vertices, vertex + 1);
  vec4 x = lookUp(placements, row + 1), y = lookUp(placements, row + 2), z = lookUp(placements, row + 3);
  mat3 axis = mat3(x.xyz, y.xyz, z.xyz);
  place = axis * local.xyz + vec3(x.w, y.w, z.w);
  vec3 outward = normalize(axis * normalAndCost.xyz);
  float kind = local.w;
  vec4 wash = lookUp(placements, row);
#else
  float presence = lookUp(placements, 4).x;
  place = position;
  vec3 outward = normalAndCost.xyz;
  vec4 wash = vec4(0.0);
#endif
  vec4 entry = lookUp(classes, int(kind));
  bool isClear = entry.a < 0.75 || presence < 0.75;
  vec3 toEye = isOrthographic ? vec3(viewMatrix[0].z, viewMatrix[1].z, viewMatrix[2].z) : normalize(cameraPosition - place);
  float range = isOrthographic ? 2.0 / projectionMatrix[1][1] : distance(cameraPosition, place);
  float facing = dot(outward, toEye);
  bool isHidden = entry.a == 0.0 || presence == 0.0 || (normalAndCost.w < 0.0 && !showsShell)
    || (drawnClasses & (isClear ? ${CLEAR_CLASSES} : ${OPAQUE_CLASSES})) == 0
    // Lines go with their faces, or the ceilings that culling removes would stay as a cobweb.
    || (isLine && !isClear && facing < 0.0);
  if (isHidden) return;

  vec3 base = colourOf(mix(entry.rgb, wash.rgb, entry.a < 0.75 ? 0.0 : wash.a), outward, normalAndCost.w);
  float number = max(normalAndCost.w, -1.0 - normalAndCost.w);
  vec3 shade = 0.9 + 0.42 * (fract(number * 0.618034) - 0.5) + 0.07 * cos(6.2832 * (fract(number * 0.754878) + vec3(0.0, 0.33, 0.67)));
  if (!isClear) base *= mix(vec3(1.0), shade, variety);
  float light = 0.66 + 0.2 * outward.z + 0.15 * dot(outward.xy, vec2(0.45, -0.85)) + 0.16 * abs(facing);
  if (isLine && isClear) colour = vec4(base, facing < 0.0 ? 0.25 : 0.7);
  // Volumes wrap whole rooms. Seen from afar they thin out, or the level would drown in them.
  else if (isClear) colour = vec4(base, clearAlpha * (facing < 0.0 ? 0.2 : 1.0) * mix(1.0, 0.4, smoothstep(600.0, 4000.0, range)));
  else if (isLine || tint.a < 1.0) colour = tint;
  else colour = vec4(base * light, 1.0);
  colour.rgb = mix(colour.rgb, vec3(0.5 * dot(colour.rgb, vec3(0.33))), dim);
  surface = vec4(outward, 1.0 - wash.a);

  // Flush surfaces are kept apart by sliding them toward the eye by a share of their distance, which moves
  // nothing in the picture and works at any scale. Each material slides a little differently.
  float slide = pull + mod(kind, 8.0) * 4e-5;
  vec4 seen = modelViewMatrix * vec4(place, 1.0);
  if (isOrthographic) seen.z *= 1.0 - 0.1 * slide;
  else seen.xyz *= 1.0 - slide;
  gl_Position = projectionMatrix * seen;
}`;

export const FRAGMENT_SHADER = /* glsl */ `
uniform vec3 sectionLow;
uniform vec3 sectionHigh;
uniform bool showsGrid;
varying vec4 colour;
varying vec3 place;
flat varying vec4 surface;

// Lines one pixel wide, which fade out before they come close enough together to shimmer.
float gridLines(vec2 at, vec2 pixel, float spacing) {
  vec2 off = abs(fract(at / spacing + 0.5) - 0.5) * spacing / pixel;
  vec2 lines = (1.0 - min(off, 1.0)) * smoothstep(5.0, 22.0, spacing / pixel);
  return max(lines.x, lines.y);
}

void main() {
  gl_FragColor = colour;
#ifdef SURFACES
  vec3 n = abs(surface.xyz);
  vec2 at = n.z >= max(n.x, n.y) ? place.xy : n.x > n.y ? place.yz : place.xz;
  vec2 pixel = max(fwidth(at), 1e-4);
  if (showsGrid) {
    float lines = 0.09 * gridLines(at, pixel, 8.0) + 0.12 * gridLines(at, pixel, 64.0) + 0.08 * gridLines(at, pixel, 512.0);
    // A lamp at the eye tells near from far.
    float lamp = isOrthographic ? 0.0 : 0.3 / (1.0 + distance(cameraPosition, place) / 160.0);
    gl_FragColor.rgb *= (1.0 - lines * surface.w) * (1.0 + lamp);
  }
#endif
  if (any(lessThan(place, sectionLow)) || any(greaterThan(place, sectionHigh))) discard;
}`;
