import { Library } from "../../base/libraries.ts";

export const DIFF: Library<typeof import("npm:diff@9.0.0")> = new Library("npm:diff@9.0.0");
