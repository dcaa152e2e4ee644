import { getSystemErrorMap } from 'node:util';

/** Why the file system refused, as the end of a sentence: "permission denied". */
export function systemCause(error: unknown): string {
  const { errno = 0, code, syscall, message } = error as NodeJS.ErrnoException;
  if (syscall === 'mkdir' && (code === 'EEXIST' || code === 'ENOTDIR'))
    return 'a file stands where its folder should be';
  return getSystemErrorMap().get(errno)?.[1] ?? message;
}
