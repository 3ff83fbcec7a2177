export const hex = (n: number): string => `0x${n.toString(16)}`;
