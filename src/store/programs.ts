import { extname } from 'node:path';

/** A module of this folder that is started by itself: from the sources, the build and the bundle alike. */
export const programAt = (name: string): URL => new URL(`../store/${name}${extname(import.meta.url)}`, import.meta.url);
