/** What the viewer refuses to load. Each is far above any shipped map; docs/formats.md lists them. */
export const MAX_FILE_BYTES = 256 * 1024 * 1024;
export const MAX_TREE_DEPTH = 1024;
export const MAX_BRUSH_PLANES = 1024;
/** Polygon and brush references in all the trees of one file. One item can be filed under every leaf. */
export const MAX_TREE_REFERENCES = 2 ** 23;
/** Each model costs a few kilobytes however short its text is. The Dark Mod stops at 8,192. */
export const MAX_MODELS = 65536;
/** The points of one patch once it is subdivided, and of all the patches of a model. */
export const MAX_PATCH_POINTS = 2 ** 16;
export const MAX_MODEL_PATCH_POINTS = 2 ** 21;
export const MAX_MESH_TRIANGLES = 2 ** 19;
/** Of the partition that finds a level's inside. */
export const MAX_PARTITION_CELLS = 1_000_000;
export const MAX_PARTITION_DEPTH = 1024;
/** Of a point file. The longest recording fits. */
export const MAX_LINE_POINTS = 200_000;

/** The characters of a report's note. */
export const MAX_NOTE = 4000;
