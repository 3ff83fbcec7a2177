/** WASI's error numbers. */

// deno-fmt-ignore
export const ERRNO: Record<string, number> = {
  EACCES: 2, EBADF: 8, EBUSY: 10, EEXIST: 20, EFBIG: 22, EINVAL: 28, EIO: 29, EISDIR: 31, ELOOP: 32,
  ENAMETOOLONG: 37, ENOENT: 44, ENOSPC: 51, ENOTDIR: 54, ENOTEMPTY: 55, EPERM: 63, EPIPE: 64,
  EROFS: 69, ESPIPE: 70, EXDEV: 75,
};

/** Throws an error with this `code`, as Deno's own file functions do. */
export function fail(code: string): never {
  throw Object.assign(new Error(code), { code });
}
