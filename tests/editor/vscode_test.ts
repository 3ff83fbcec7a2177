import assert from "node:assert/strict";
import { join } from "node:path";
import c from "npm:tm-grammars@1.32.22/grammars/c.json" with { type: "json" };
import html from "npm:tm-grammars@1.32.22/grammars/html.json" with { type: "json" };
import yaml from "npm:tm-grammars@1.32.22/grammars/yaml.json" with { type: "json" };
import oniguruma from "npm:vscode-oniguruma@2.0.1";
import textmate from "npm:vscode-textmate@9.4.0";
import { MucglyError } from "../../mod.ts";
import { SourceText } from "../../src/base/source_text.ts";
import { VERSION } from "../../src/base/version.ts";
import { formatReport } from "../../src/cli/report.ts";
import { Folder, needs, readTree, ROOT } from "../support/cli.ts";

const EXTENSION = join(ROOT, "editors/vscode");
const json = (path: string) => JSON.parse(Deno.readTextFileSync(join(EXTENSION, path)));
const { contributes, version } = json("package.json");

const wasm = new URL(import.meta.resolve("npm:vscode-oniguruma@2.0.1/release/onig.wasm"));
const grammars = [c, html, yaml, ...contributes.grammars.map(({ path }) => json(path))];
const registry = new textmate.Registry({
  onigLib: oniguruma.loadWASM(Deno.readFileSync(wasm).buffer).then(() => oniguruma),
  loadGrammar: (scope) =>
    Promise.resolve(structuredClone(grammars.find(({ scopeName }) => scopeName === scope))),
  getInjections: (scope) =>
    contributes.grammars.filter(({ injectTo }) => injectTo?.includes(scope)).map(({ scopeName }) =>
      scopeName
    ),
});

/** In `text`, each key's first occurrence has an innermost scope that starts like its value. */
async function assertScopes(scope: string, text: string, wanted: Record<string, string>) {
  const grammar = await registry.loadGrammar(scope);
  const scopes: string[] = [];
  let state = textmate.INITIAL;
  for (const line of text.split("\n")) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    for (let at = 0; at <= line.length; at++) {
      scopes.push(tokens.findLast(({ startIndex }) => startIndex <= at).scopes.at(-1));
    }
    state = ruleStack;
  }
  const found = Object.entries(wanted).map(([part, start]) => {
    const scope = scopes[text.indexOf(part)];
    return [part, scope.startsWith(start) ? start : scope];
  });
  assert.deepEqual(Object.fromEntries(found), wanted, text);
}

Deno.test("VS Code's grammar finds macros within the host language, which goes on after them", async () => {
  await assertScopes(
    "source.c",
    '-<:for r of regs>-\nchar *s = "a -<.hex(r.name)>- zz"; /* -<.@n>- yy */',
    {
      ":for": "keyword.control.mucgly",
      "of": "keyword.control.mucgly",
      "char": "storage.type",
      "hex": "entity.name.function.mucgly",
      "zz": "string.quoted.double.c",
      "@n": "variable.other.readwrite.instance.mucgly",
      "yy": "comment.block.c",
    },
  );
  await assertScopes(
    "source.c",
    "-<+\nconst a = `x${7}\\>-`; // why\n'open>- char b;\n#define A -<.8 // c~>- 9",
    {
      "const": "keyword.control.mucgly",
      "7": "constant.numeric.mucgly",
      "\\>-": "constant.character.escape.mucgly",
      "why": "comment.line",
      "char": "storage.type",
      "8": "constant.numeric.mucgly",
      "~>-": "punctuation.section.embedded.end.mucgly",
      "9": "constant.numeric.decimal.c",
    },
  );
  await assertScopes(
    "source.yaml",
    "image: -<.service.image>-\n  -<|:include -<.name>-.yaml>-\nport: 80",
    {
      "service": "variable.other.mucgly",
      ":include": "keyword.control.mucgly",
      "name": "variable.other.mucgly",
      ".yaml": "string.unquoted.argument.mucgly",
      "port": "entity.name.tag.yaml",
    },
  );
  await assertScopes("text.html.basic", '<td>-</td><a href="-<.url>-">-</ note -<.x>- more>-<b>', {
    "td><a": "entity.name.tag.html",
    "url": "variable.other.mucgly",
    "more": "comment.block.mucgly",
    "b>": "entity.name.tag.html",
  });
  await assertScopes(
    "text.mucgly",
    "\\-<.a>- \\\\-<.b>- gcc-<version>\n-<:raw>- -<.d>- -<:end>- e. -<f()>-",
    {
      "a": "text.mucgly",
      "b": "variable.other.mucgly",
      "version": "text.mucgly",
      "d>- -": "string.unquoted.raw.mucgly",
      "e.": "text.mucgly",
      "f(": "entity.name.function.mucgly",
    },
  );
});

Deno.test("VS Code's problem matcher reads our messages", () => {
  const [{ pattern }] = contributes.problemMatchers;
  const location = new SourceText("C:/my files/a.rx", "\nb.c:1:2: error: text").locate(3);
  for (const severity of ["error", "warning", "note"] as const) {
    const problem = new MucglyError("Why: so", { location, hint: "a:1:1: error: no" });
    const matches = formatReport(severity, problem, false).split("\n")
      .map((line) => new RegExp(pattern.regexp).exec(line)).filter(Boolean);
    assert.deepEqual(
      matches.map((match) =>
        ["file", "line", "column", "severity", "message"].map((key) => match[pattern[key]])
      ),
      [["C:/my files/a.rx", "2", "3", severity, "Why: so"]],
    );
  }
});

Deno.test("the VS Code extension packages with vsce", needs("npm", "npx"), async () => {
  assert.equal(version, VERSION);
  const files = Object.entries(readTree(EXTENSION)).filter(([path]) =>
    !/^node_modules|\.vsix$/.test(path)
  );
  using folder = new Folder(Object.fromEntries(files));
  for (const words of [["install", "--prefer-offline", "--no-audit"], ["run", "package"]]) {
    const { code, stdout, stderr } = await folder.exec(["npm", ...words]);
    assert.equal(code, 0, stdout + stderr);
  }
  // An archive's names are stored as they are.
  const archive = folder.read(`mucgly-${version}.vsix`);
  for (
    const name of [
      "extension.cjs",
      "syntaxes/macros.json",
      "node_modules/vscode-languageclient/package.json",
    ]
  ) {
    assert(archive.includes(`extension/${name}`), name);
  }
});
