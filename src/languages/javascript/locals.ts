/** Lets a direct `eval` reach the names that JavaScript itself binds, such as parameters. */
import { Cell, Frame, type Name, UNSET, type Variables } from "./variables.ts";

/** A name, with functions that read it and set it where the `eval` stands. */
export type Local = [name: string, read: () => unknown, write: (value: unknown) => void];

/**
 * Makes a frame within `scope` that has a cell for each of `locals`. If the frame is `open`, the
 * names that `eval` declares are local to it.
 */
export function frameOfLocals(
  variables: Variables,
  scope: Frame,
  locals: readonly Local[],
  open: boolean,
): Frame {
  const cells = locals.map(([text, read, write]) => {
    const name = variables.name(text);
    return new Cell(name, UNSET, new LocalCell(name, read, write));
  });
  return new Frame(scope, cells, open);
}

class LocalCell extends Cell {
  constructor(name: Name, read: () => unknown, readonly write: (value: unknown) => void) {
    super(name, UNSET);
    this.link(read);
  }

  override get value(): unknown {
    return super.value;
  }

  override set value(value: unknown) {
    this.write(value);
  }
}
