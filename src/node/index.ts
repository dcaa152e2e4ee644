export { type BakeFileOptions, bakeFile, NoSplinesError } from './bake-file.js';
