/** Runs the language server, which checks the open documents and answers an editor's requests. */
import { messageOf } from "../../base/fault.ts";
import { VERSION } from "../../base/version.ts";
import { paths } from "../../files/paths.ts";
import { pathOfUrl } from "../../languages/javascript/modules/project.ts";
import { type Analysis, Checker } from "../checker.ts";
import { complete } from "./completion.ts";
import { connect } from "./connection.ts";
import { diagnosticsOf } from "./diagnostics.ts";
import { realPathOf } from "./editor_files.ts";
import { lsp, TextDocument } from "./libraries.ts";
import { definitions, hover, macroAt, type Query, scriptAt } from "./navigation.ts";
import { Positions } from "./positions.ts";
import { type ProjectFinder, Template } from "./template.ts";

/** Keystrokes that come within this many milliseconds of each other are checked together. */
const PAUSE_MS = 5;

/**
 * The server looks for changed files at this interval in milliseconds, since not all editors can
 * watch files for it.
 */
const POLL_MS = 500;

const CAPABILITIES: lsp.ServerCapabilities = {
  textDocumentSync: { openClose: true, change: lsp.TextDocumentSyncKind.Incremental, save: true },
  completionProvider: { triggerCharacters: [".", ":", "@", "/", '"', "'"] },
  hoverProvider: true,
  definitionProvider: true,
};

/** Serves on standard input and output. The protocol's library ends the process. */
export function serve(findProject: ProjectFinder): Promise<never> {
  new Server(connect(), findProject).listen();
  return new Promise(() => {});
}

/** What the latest check of a template found, in the template and in the files that it reads. */
interface Result {
  readonly analysis: Analysis;
  readonly version: number;
  found: [uri: string, lsp.Diagnostic][];
}

class Server {
  readonly #documents = new lsp.TextDocuments(TextDocument);
  readonly #checker = new Checker();
  /** The open documents, by real path. */
  readonly #buffers = new Map<string, TextDocument>();
  /** The state of each open document, by URI. `#results` is keyed by URI too. */
  readonly #templates = new Map<string, Template>();
  readonly #results = new Map<string, Result>();
  /** The URI of the document that changed last. It is checked first. */
  #edited = "";
  /** The URIs that had diagnostics when those were last sent. */
  #shown = new Set<string>();
  #timer: ReturnType<typeof setTimeout> | undefined = undefined;
  /**
   * The latest piece of queued work. Pieces run one at a time, since they all share the checker.
   */
  #queue: Promise<unknown> = Promise.resolve();

  constructor(readonly connection: lsp.Connection, readonly findProject: ProjectFinder) {}

  listen(): void {
    const { connection } = this;
    const documents = this.#documents;
    connection.onInitialize(() => ({
      capabilities: CAPABILITIES,
      serverInfo: { name: "mucgly", version: VERSION },
    }));
    documents.onDidOpen(({ document }) => this.#open(document));
    documents.onDidClose(({ document }) => this.#close(document));
    documents.onDidChangeContent(({ document }) => {
      this.#edited = document.uri;
      this.#checkSoon();
    });
    documents.onDidSave(() => this.#seekIncluders());
    connection.onDidChangeWatchedFiles(() => this.#checkSoon());
    setInterval(() => this.#checkSoon(), POLL_MS);

    connection.onCompletion((request) => this.#complete(request));
    connection.onHover((request) => this.#navigate(request, hover));
    connection.onDefinition((request) => this.#navigate(request, definitions));
    documents.listen(connection);
    connection.listen();
  }

  #open(document: TextDocument): void {
    if (typeof document.uri !== "string" || typeof document.getText() !== "string") return;
    const url = URL.parse(document.uri);
    // A document that was never saved is treated as a file in the working folder.
    const name = url?.protocol === "file:" ? pathOfUrl(url) : encodeURIComponent(document.uri);
    const path = realPathOf(name);
    this.#buffers.set(path, document);
    this.#templates.set(document.uri, new Template(path, this.#buffers, this.findProject));
    this.#seekIncluders();
  }

  #close({ uri }: TextDocument): void {
    this.#buffers.delete(this.#templates.get(uri)?.path ?? "");
    this.#templates.delete(uri);
    this.#results.delete(uri);
    this.#publish();
    this.#checkSoon();
  }

  #seekIncluders(): void {
    for (const template of this.#templates.values()) template.seekIncluder();
    this.#checkSoon();
  }

  #checkSoon(): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#checkAll(), PAUSE_MS);
  }

  /**
   * Checks each open document, the edited one first. If a keystroke arrives between two documents,
   * this round stops and a new one starts.
   */
  async #checkAll(): Promise<void> {
    const timer = this.#timer;
    for (const uri of new Set([this.#edited, ...this.#templates.keys()])) {
      if (!await this.#enqueue(() => this.#check(uri))) continue;
      await new Promise((resolve) => setTimeout(resolve));
      if (this.#timer !== timer) return;
    }
  }

  /**
   * Checks one document and sends its diagnostics. Returns false if nothing has changed since its
   * last check.
   */
  async #check(uri: string): Promise<boolean> {
    const template = this.#templates.get(uri);
    if (!template) return false;
    const analysis = await template.analysis();
    const [known, version] = [this.#results.get(uri), this.#documents.get(uri)?.version];
    if (version === undefined || known?.analysis === analysis && known.version === version) {
      return false;
    }
    const positions = new Positions(analysis.reading, this.#buffers);
    // The result is stored before the check, so that a check which throws is not repeated until
    // something changes.
    const result: Result = { analysis, version, found: [] };
    this.#results.set(uri, result);
    result.found = diagnosticsOf(this.#checker.findings(analysis), analysis, template, positions);
    this.#publish(uri);
    return true;
  }

  /**
   * Whether an open document is not a template, but a project file, or data or code that a template
   * reads.
   */
  #isAuxiliary(uri: string): boolean {
    const { path, isFile } = this.#templates.get(uri)!;
    const hasRegions = this.#results.get(uri)?.analysis.reading.job.inPlace;
    if (hasRegions || /\.rx\b/.test(paths.basename(path))) return false;
    return paths.basename(path) === "mucgly.json" ||
      this.#results.values().some(({ analysis: { reading: { job, links }, templates } }) =>
        [...job.configuration, ...[...job.dataFiles, ...links].map(({ path }) => path)]
          .some((name) => typeof name === "string" && isFile(name)) &&
        !templates.files.values().some(isFile)
      );
  }

  /**
   * Sends the diagnostics of the `checked` template, and those of all files that are not open
   * templates.
   */
  #publish(checked?: string): void {
    const isTemplate = (uri: string) => this.#templates.has(uri) && !this.#isAuxiliary(uri);
    const all = [...this.#results].filter(([owner]) => isTemplate(owner))
      .flatMap(([owner, { found }]) => found.filter(([uri]) => uri === owner || !isTemplate(uri)));
    const byUri = Map.groupBy(all, ([uri]) => uri);
    for (const uri of new Set([...checked ? [checked] : [], ...this.#shown, ...byUri.keys()])) {
      if (isTemplate(uri) && uri !== checked) continue;
      const unique = new Map(byUri.get(uri)?.map(([, found]) => [JSON.stringify(found), found]));
      const version = this.#documents.get(uri)?.version;
      this.connection.sendDiagnostics({ uri, version, diagnostics: [...unique.values()] });
    }
    this.#shown = new Set(byUri.keys());
  }

  #complete(request: lsp.TextDocumentPositionParams): Promise<lsp.CompletionItem[] | null> {
    return this.#answer(request, async (template, offset, document) => {
      const offers = complete(this.#query(template, offset, await template.analysisAt(offset)));
      return offers.map(({ item, replaces, text = item.label }) => {
        const range = { start: document.positionAt(offset - replaces), end: request.position };
        return { ...item, textEdit: { range, newText: text } };
      });
    });
  }

  /**
   * Answers a hover or a "go to definition". Code that does not parse is missing from the scripts,
   * so for such code the job is analysed again, with the code completed after the name at the
   * cursor.
   */
  #navigate<T>(
    request: lsp.TextDocumentPositionParams,
    find: (query: Query) => T,
  ): Promise<T | null> {
    return this.#answer(request, async (template, offset, document) => {
      const query = this.#query(template, offset, await template.analysis());
      if (scriptAt(query) || !macroAt(query)) return find(query);
      const rest = /^@?[\p{ID_Continue}$]*/u.exec(document.getText().slice(offset))![0];
      return find(this.#query(template, offset, await template.analysisAt(offset + rest.length)));
    });
  }

  #query(template: Template, offset: number, analysis: Analysis): Query {
    const positions = new Positions(analysis.reading, this.#buffers);
    return { template, offset, analysis, checker: this.#checker, positions };
  }

  #answer<T>(
    { textDocument: { uri }, position }: lsp.TextDocumentPositionParams,
    answer: (template: Template, offset: number, document: TextDocument) => Promise<T>,
  ): Promise<T | null> {
    return this.#enqueue(async () => {
      const [template, document] = [this.#templates.get(uri), this.#documents.get(uri)];
      return template && document && await answer(template, document.offsetAt(position), document);
    }).then((result) => result ?? null);
  }

  #enqueue<T>(work: () => Promise<T>): Promise<T | undefined> {
    return this.#queue = this.#queue.then(work).catch((error) => {
      this.connection.console.error(error instanceof Error && error.stack || messageOf(error));
      return undefined;
    });
  }
}
