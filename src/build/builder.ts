/** All of the builder that is loaded on demand, as one piece. */
export { buildMap } from './build-map.ts';
export { runJob } from './jobs.ts';
