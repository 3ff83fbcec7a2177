/** The name that C knows a member of an enum by. */
export function constantName(type: string, member: string): string {
  return `${type}_${member}`.toUpperCase();
}
