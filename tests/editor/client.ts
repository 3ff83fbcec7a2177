/** As much of an editor as it takes to talk to `mucgly --lsp`. */
import { spawn } from "node:child_process";
import { pathToFileURL } from "node:url";
import { lsp, TextDocument } from "../../src/editor/server/libraries.ts";

/** Stands in a text where the cursor is. */
export const CURSOR = "‸";

export class Client {
  /** The latest findings, by URI. */
  readonly #published = new Map<string, lsp.PublishDiagnosticsParams>();
  readonly #documents = new Map<string, TextDocument>();
  readonly #process;
  readonly #connection: lsp.ProtocolConnection;
  readonly #exited: Promise<number | null>;
  #onPublished = (): void => {};

  private constructor([program, ...args]: string[], readonly folder: string) {
    const env = { ...Deno.env.toObject(), MUCGLY: "", MUCGLY_LANG: "" };
    this.#process = spawn(program!, args, { cwd: folder, env, stdio: ["pipe", "pipe", "inherit"] });
    this.#exited = new Promise((resolve) => this.#process.on("close", resolve));
    this.#connection = lsp.createProtocolConnection(this.#process.stdout, this.#process.stdin);
    this.#connection.onNotification(lsp.PublishDiagnosticsNotification.type, (params) => {
      this.#published.set(params.uri, params);
      this.#onPublished();
    });
    this.#connection.onNotification(lsp.LogMessageNotification.type, ({ message }) => {
      throw new Error(`The server failed: ${message}`);
    });
    this.#connection.listen();
  }

  static async start(
    command: string[],
    folder: string,
    processId: number | null = null,
  ): Promise<Client> {
    const client = new Client([...command, "--lsp"], folder);
    await client.#connection.sendRequest("initialize", {
      processId,
      rootUri: null,
      capabilities: {},
    });
    await client.#connection.sendNotification("initialized", {});
    return client;
  }

  uri(name: string): string {
    return pathToFileURL(`${this.folder}/${name}`).href;
  }

  /** Opens a document, or replaces its text; with `range`, only that part. */
  async type(name: string, text: string, range?: lsp.Range): Promise<void> {
    const uri = this.uri(name);
    const old = this.#documents.get(uri);
    const version = (old?.version ?? 0) + 1;
    const contentChanges = [range ? { range, text } : { text }];
    this.#documents.set(
      uri,
      old
        ? TextDocument.update(old, contentChanges, version)
        : TextDocument.create(uri, "", version, text),
    );
    await (old
      ? this.#connection.sendNotification("textDocument/didChange", {
        textDocument: { uri, version },
        contentChanges,
      })
      : this.#connection.sendNotification("textDocument/didOpen", {
        textDocument: { uri, version, text, languageId: "mucgly" },
      }));
  }

  async close(name: string): Promise<void> {
    const uri = this.uri(name);
    this.#documents.delete(uri);
    await this.#connection.sendNotification("textDocument/didClose", { textDocument: { uri } });
  }

  /** Waits until the document, as it is now, has this many findings. */
  findings(name: string, count: number): Promise<lsp.Diagnostic[]> {
    const uri = this.uri(name);
    return new Promise((resolve, reject) => {
      const latest = () => this.#published.get(uri);
      const timer = setTimeout(
        () => reject(new Error(`${name} has not ${count} findings: ${JSON.stringify(latest())}`)),
        30_000,
      );
      this.#onPublished = () => {
        const { version, diagnostics } = latest() ?? {};
        if (diagnostics?.length !== count || version !== this.#documents.get(uri)?.version) return;
        clearTimeout(timer);
        resolve(diagnostics);
      };
      this.#onPublished();
    });
  }

  /** Types `marked`, and asks about the place of its {@link CURSOR}. */
  async ask<T>(method: string, name: string, marked: string): Promise<T> {
    await this.type(name, marked.replace(CURSOR, ""));
    const uri = this.uri(name);
    const position = this.#documents.get(uri)!.positionAt(marked.indexOf(CURSOR));
    return await this.#connection.sendRequest(`textDocument/${method}`, {
      textDocument: { uri },
      position,
    });
  }

  #request(method: string): Promise<unknown> {
    return this.#connection.sendRequest(method);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.#request("shutdown");
    const refusal = await this.#request("textDocument/hover").catch(({ code }) => code);
    if (refusal !== lsp.ErrorCodes.InvalidRequest) throw new Error("It answered after shutdown");
    await this.#connection.sendNotification("exit");
    const code = await this.#exited;
    this.#connection.dispose();
    if (code !== 0) throw new Error(`The server ended with status ${code}`);
  }
}
