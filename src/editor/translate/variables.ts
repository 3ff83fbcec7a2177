/**
 * Declares in the script the variables that `-D` and `--data` set, with the types of their data.
 */
import type { CheckedJob } from "../job.ts";
import { typeOfData } from "../read/data_types.ts";
import { IDENTIFIER } from "./syntax.ts";
import type { JobTranslation } from "./translation.ts";

export function declareVariables(translation: JobTranslation): void {
  const { names, main, reading: { job } } = translation;
  if (!job.variables) names.noteUnseen();
  const variables = [...job.variables ?? []].filter(([name]) => IDENTIFIER.test(name));
  for (const group of Map.groupBy(variables, ([name]) => `${filesOf(job, name)}`).values()) {
    const members = group.map(([name, value]) => `"${name}": ${typeOfData(value)}`);
    const type = translation.dataType(`{ ${members.join(";\n")} }`, filesOf(job, group[0]![0]));
    for (const [name] of group) {
      main.add(`let ${names.declare(name).id} = null as ${type}["${name}"];\n`);
    }
  }
}

/** The data files that a variable may come from. */
export function filesOf({ dataFiles }: CheckedJob, variable: string): string[] {
  const named = dataFiles.filter(({ name }) => name === variable);
  return (named.length > 0 ? named : dataFiles.filter(({ name }) => !name)).map(({ path }) => path);
}
