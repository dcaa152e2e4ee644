/**
 * An object through which functions hand numbers on without allocating; see `cursor`. It is the one instance of its own
 * class, because V8 gives literals with the same keys one layout, and a stranger's string there would box every number.
 */
export const registers = <Fields extends object>(fields: Fields): Fields => Object.assign(new (class {})(), fields);
