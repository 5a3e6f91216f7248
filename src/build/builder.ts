/** All of the builder that is loaded on demand, as one piece. */
export { parseAse } from '../formats/ase.ts';
export { parseLwo } from '../formats/lwo.ts';
export { parseObj } from '../formats/obj.ts';
export { buildMap, located } from './build-map.ts';
export { buildMesh } from './build-mesh.ts';
export { readBack } from './read-back.ts';
