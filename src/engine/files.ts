/** Opens the inputs and outputs of an environment, and refuses those that would clash. */
import { Fault } from "../base/fault.ts";
import { SourceText } from "../base/source_text.ts";
import { loadData, type Reading } from "../data/load.ts";
import { decodeAll } from "../files/decoder.ts";
import type { Encoding } from "../files/encoding.ts";
import { type FileSystem, type FileWriter, FolderInTheWay, readAll } from "../files/file_system.ts";
import { lookingOnce } from "../files/look_up.ts";
import { namesStream } from "../files/os.ts";
import { paths } from "../files/paths.ts";
import { type FoundFile, search } from "../files/search.ts";
import { type Opening, Openings } from "./output/openings.ts";
import { Sink } from "./output/sink.ts";
import { byteSource, type Source } from "./input/source.ts";

export class Files {
  /**
   * A counter that is increased whenever a file may have changed. While it stays the same, an
   * included file need not be read again.
   */
  changes = 0;
  /** Whether loaded data keeps `3.0` apart from `3`, as Ruby needs. */
  keepsFloats = false;
  /** The folder that `:file` may not lead out of, if the command line names one. */
  outDir: string | undefined = undefined;
  /** The files that the command line names for reading. `:file` may not replace them. */
  inputs: readonly string[] = [];
  readonly openings: Openings = new Openings();
  #realInputs: Set<string> | undefined;
  /** The real paths of the templates that are being read. A path is listed once for each reader. */
  readonly #reading: string[] = [];
  readonly #writing = new Map<string, Sink>();

  /** `encoding` is for files without a byte-order mark. */
  constructor(
    public system: FileSystem,
    readonly encoding: Encoding | undefined,
    readonly warn: Reading["warn"],
  ) {}

  /** Opens the file at exactly this path. */
  open(path: string): FoundFile {
    return search(this.system, "read", path, ["."]);
  }

  /** Reads a whole file as text. */
  text({ path, reader }: FoundFile): SourceText {
    return new SourceText(path, decodeAll(path, this.encoding, readAll(reader)));
  }

  /** Reads a data file. */
  data(file: FoundFile, options?: unknown): unknown {
    return loadData(file, this, options);
  }

  /** Reads a file as a template. */
  source({ path, reader }: FoundFile): Source {
    let release: (() => void) | undefined;
    try {
      release = this.claim(path);
    } catch (error) {
      reader.close();
      throw error;
    }
    const close = () => {
      if (!release) return;
      release();
      release = undefined;
      reader.close();
    };
    return byteSource(path, { read: () => reader.read(), close }, this.encoding);
  }

  /**
   * Marks a template as being read, so that no output can replace it. Returns a function that
   * removes the mark.
   */
  claim(path: string, real: string = this.system.realPath(path)): () => void {
    if (this.#writing.has(real)) {
      throw new Fault(`Cannot read "${path}": it is being written`, { hint: "close it first" });
    }
    this.#reading.push(real);
    return () => void this.#reading.splice(this.#reading.lastIndexOf(real), 1);
  }

  /** Opens an output file. */
  sink(path: string, opening: Opening = {}): Sink {
    if (path === "") throw new Fault("Cannot write a file without a name");
    return lookingOnce(() => this.#sink(path, this.system.realPath(path), opening));
  }

  #sink(path: string, real: string, opening: Opening): Sink {
    const isItem = opening.isItem === true;
    if (this.#reading.includes(real)) {
      throw new Fault(`Cannot write "${path}": it is an input that is being read`);
    }
    if (isItem && this.#isInput(real)) throw new Fault(`Cannot write "${path}": it is an input`);
    this.openings.check(path, real, opening);
    if (this.#writing.has(real)) throw new Fault(`Cannot write "${path}": it is already open`);
    const writer = this.#create(path, opening);
    const replaces = this.openings.describe(real);
    const forget = this.openings.add(real, opening);
    const sink = new Sink(path, writer, undefined, {
      folder: namesStream(path) ? undefined : paths.dirname(path),
      isItem,
      replaces,
      onClose: (committed) => {
        if (!committed) forget();
        this.#writing.delete(real);
        this.changes++;
      },
    });
    this.#writing.set(real, sink);
    return sink;
  }

  /**
   * Creates an output file. The output that is implied for `enums.rx` is `enums`, but the template
   * may instead use `:file` to fill a folder of that name. So a folder in the place of an implied
   * output is an error only when that output is committed.
   */
  #create(path: string, { by: _, isImplied, ...options }: Opening): FileWriter {
    try {
      return this.system.create(path, options);
    } catch (error) {
      if (!isImplied || !(error instanceof FolderInTheWay)) throw error;
      return {
        write() {},
        commit() {
          throw error;
        },
        discard() {},
      };
    }
  }

  #isInput(real: string): boolean {
    this.#realInputs ??= new Set(this.inputs.map((path) => this.system.realPath(path)));
    return this.#realInputs.has(real);
  }

  /** Whether any output file is open. */
  get writing(): boolean {
    return this.#writing.size > 0;
  }

  /** Discards every output that is still open. */
  discardAll(): void {
    for (const sink of [...this.#writing.values()]) sink.discard();
  }
}
