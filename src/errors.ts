/** Where in a source something is. A source given as an object has only `field`. */
export interface SourceLocation {
  file?: string;
  /** Counted from 1. */
  line?: number;
  /** Counted from 1. */
  column?: number;
  /** The field at fault, such as `splines[2].points[7]`. */
  field?: string;
  /** The lines around the place, with a caret under it. Free of control characters. */
  excerpt?: string;
}

/** Something in a source that baked, but perhaps not as its author meant. */
export interface Warning {
  reason: string;
  location: SourceLocation;
}

/** `file:line:column: reason`, with as much of the location as is known. */
export function describeProblem({ reason, location: { file, line, column, field } }: Warning): string {
  const position = [file, line, column].filter((part) => part !== undefined).join(':');
  return [position, line === undefined && field, reason].filter(Boolean).join(': ');
}

/** A source that cannot be baked. Any other error out of the baker is a bug. */
export class BakeError extends Error {
  override readonly name = 'BakeError';

  constructor(
    readonly reason: string,
    readonly location: SourceLocation = {},
  ) {
    super(describeProblem({ reason, location }));
  }
}
