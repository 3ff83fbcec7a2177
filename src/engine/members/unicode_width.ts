/**
 * Measures text on a screen. It is a module of its own, so that ASCII text need not load the
 * library.
 */
import stringWidth from "npm:string-width@9.0.0";

export function widthOf(text: string): number {
  return stringWidth(text);
}
