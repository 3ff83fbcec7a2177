/** How a direct `eval` reaches the names that JavaScript itself binds, such as parameters. */
import { Cell, Frame, type Name, UNSET, type Variables } from "./variables.ts";

/** A name, with functions that read it and set it where the `eval` stands. */
export type Local = [name: string, read: () => unknown, write: (value: unknown) => void];

/** A frame within `scope` that shows `locals`. If it is `open`, what `eval` declares stays in it. */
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
