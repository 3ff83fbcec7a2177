/** Turns the checker's findings into the diagnostics of the language server protocol. */
import { formatPosition } from "../../base/mucgly_error.ts";
import type { Analysis } from "../checker.ts";
import type { Finding, Severity } from "../finding.ts";
import { lsp } from "./libraries.ts";
import type { Positions } from "./positions.ts";
import type { Template } from "./template.ts";

const SEVERITIES: Record<Severity, lsp.DiagnosticSeverity> = {
  error: lsp.DiagnosticSeverity.Error,
  warning: lsp.DiagnosticSeverity.Warning,
  note: lsp.DiagnosticSeverity.Information,
};

/**
 * Returns the diagnostics of one template, each with the URI to show it at. A finding in an
 * included or imported file shows there, and also at the include or import that leads to it.
 */
export function diagnosticsOf(
  findings: readonly Finding[],
  { reading }: Analysis,
  { path, isFile }: Template,
  positions: Positions,
): [uri: string, diagnostic: lsp.Diagnostic][] {
  return findings.flatMap(({ severity, message, hint, location, length, chain }) => {
    const text = hint ? `${message}\nhint: ${hint}` : message;
    const at = ({ uri, range }: lsp.Location, more?: object): [string, lsp.Diagnostic] => [
      uri,
      { range, severity: SEVERITIES[severity], source: "mucgly", message: text, ...more },
    ];
    const top = positions.ofOffsets(path, 0, 0);
    if (!location) return [at(top)];
    const own = positions.ofPosition(location, length);
    if (isFile(location.file)) return [at(own)];

    const step = chain.find(({ file }) => isFile(file));
    const isOtherInput = reading.job.inputs.includes((chain.at(-1) ?? location).file);
    if (!step && isOtherInput) return [];
    const name = location.file.slice(location.file.lastIndexOf("/") + 1);
    const pointer = at(step ? positions.ofPosition(step) : top, {
      message: `${formatPosition({ ...location, file: name })}: ${text}`,
      relatedInformation: [{ location: own, message }],
    });
    return reading.exists(location.file) ? [pointer, at(own)] : [pointer];
  });
}
