/** The largest source file, in bytes. */
export const MAX_FILE_BYTES = 64 * 1024 * 1024;

/** The most segments in one source, after references are expanded. */
export const MAX_SEGMENTS = 1_000_000;

/** The deepest nesting of elements, values, references or imports. */
export const MAX_DEPTH = 256;
