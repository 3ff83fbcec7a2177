/** Asks Deno about a permission, without prompting the user. */

/** Whether Deno grants all of `permission`. A `--deny` flag for a part of it makes this false. */
export function isFullyGranted(permission: Deno.PermissionDescriptor): boolean {
  const { state, partial } = Deno.permissions.querySync(permission);
  return state === "granted" && !partial;
}
