/** Says what a workload of the benchmark is: its inputs, and one entry for each tool. */

export interface Entry {
  /** One of the tools, or the label for `command`. */
  readonly tool: string;
  readonly command?: string[];
  readonly args: string[];
  /** Where the output is, if not on standard output. */
  readonly outputs?: string[];
  /** Its output is not expected to equal the others'. */
  readonly uncompared?: boolean;
  /** It prints its own milliseconds. */
  readonly timesItself?: boolean;
}

/** Writes its inputs into the working folder, and says who runs on them. */
export type Workload = () => Entry[] | Promise<Entry[]>;
