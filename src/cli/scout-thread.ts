/** The script of each further thread of a sweep. */
import { workerData } from 'node:worker_threads';
import { expose } from 'comlink';
import { scoutApi } from '../reach/remote-scout.ts';

expose(scoutApi, workerData);
