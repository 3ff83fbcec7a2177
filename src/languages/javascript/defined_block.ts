/** Runs the calls of a `:define` block that is not itself within compiled code. */
import type { Task } from "../../base/task.ts";
import type { Replayer, Runtime } from "../language.ts";
import { CallVariables } from "./compiled/calls.ts";
import type { Frame, Name } from "./variables.ts";

/** Runs one call, given its arguments. */
type CallBody = (runtime: Runtime, values: unknown[]) => Task<unknown>;

interface DefinitionPlan {
  /** The scope in which the block was defined. */
  readonly scope: Frame;
  readonly parameters: readonly Name[];
  /** Whether what the body declares is local to the call. */
  readonly strict: boolean;
  /**
   * Gives the function that applies defaults and patterns to the arguments. Plain names need none.
   */
  readonly unpacker: (() => (...values: unknown[]) => unknown[]) | undefined;
  compile(runtime: Runtime): CallBody;
}

/** Makes the function that runs each call. It replays the body until compiling pays. */
export function callBody(plan: DefinitionPlan, replayer: Replayer): CallBody {
  let compiled: CallBody | undefined;
  return (runtime, values) => {
    if (compiled) return compiled(runtime, values);
    runtime.scope = plan.scope;
    if (!replayer.isWorthCompiling(runtime)) return replay(plan, replayer, runtime, values);
    return (compiled = plan.compile(runtime))(runtime, values);
  };
}

function* replay(
  plan: DefinitionPlan,
  replayer: Replayer,
  runtime: Runtime,
  values: unknown[],
): Task {
  if (plan.unpacker) values = plan.unpacker()(...values);
  // Of two parameters with one name, as in `f(_, _)`, the later one counts.
  values = plan.parameters.map((name, _, all) => values[all.lastIndexOf(name)]);
  const frame = runtime.scope = plan.scope.with(plan.parameters, values, plan.strict);
  const call = plan.strict ? undefined : frame.call = new CallVariables();
  try {
    // A default value may have asked for an include.
    yield* runtime.conclude(undefined) ?? [];
    yield* replayer.replay(runtime);
  } finally {
    call?.end();
  }
}
