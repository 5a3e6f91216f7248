/** All of the builder that is loaded on demand, as one piece. */
export { readSkin } from '../formats/def.ts';
export { buildMap } from './build-map.ts';
export { buildMesh, parseMesh } from './build-mesh.ts';
