/** Stands in for JSR on loopback: takes one `deno publish`, and serves that package. */
import { createHash } from "node:crypto";
import { Folder, readTree } from "../../tests/support/cli.ts";

const LARGEST_PACKAGE = 20 * 1024 * 1024;

interface Module {
  specifier: string;
  error?: string;
  dependencies?: { specifier: string; assertionType?: string }[];
}

/** Why the real registry would refuse this package, of which `deno publish --dry-run` says nothing. */
async function objectionTo(folder: Folder): Promise<string | undefined> {
  const size = Object.values(readTree(folder.path)).reduce((sum, { length }) => sum + length, 0);
  if (size > LARGEST_PACKAGE) return "The package is too large";
  const { exports } = JSON.parse(folder.read("deno.json"));
  for (const entry of typeof exports === "string" ? [exports] : Object.values(exports)) {
    const { stdout } = await folder.exec([Deno.execPath(), "info", "--json", `${entry}`]);
    for (const { specifier: url, error, dependencies } of JSON.parse(stdout).modules as Module[]) {
      if (error) return error;
      if (/\.c[jt]s$/.test(url)) return `${url} is CommonJS`;
      for (const { specifier, assertionType: type = "json" } of dependencies ?? []) {
        if (type !== "json") return `${url} imports ${specifier} as ${type}`;
        if (!/^(?:\.|node:|(?:npm|jsr):.+@)/.test(specifier)) return `${url} imports ${specifier}`;
      }
    }
  }
}

export class Registry {
  files: Record<string, Uint8Array> = {};
  readonly #server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    (request) => this.#answer(request),
  );
  readonly url: string = `http://127.0.0.1:${this.#server.addr.port}/`;

  async #answer(request: Request): Promise<Response> {
    const { pathname } = new URL(request.url);
    if (request.method === "POST") {
      using folder = new Folder();
      await folder.exec(["tar", "xzPf", "-", "--transform", "s,^/,,"], {
        stdin: await request.bytes(),
      });
      const message = await objectionTo(folder);
      if (message) {
        return Response.json({ id: "1", status: "failure", error: { code: "refused", message } });
      }
      this.files = readTree(folder.path);
      return Response.json({ id: "1", status: "success", error: null });
    }
    if (pathname === "/api/scopes/mucgly/packages/cli") {
      return Response.json({ latestVersion: null });
    }
    const content = this.files["deno.json"] && this.#content(pathname);
    if (content) return content;
    return Response.json({ code: "notFound", message: pathname }, { status: 404 });
  }

  #content(pathname: string): Response | undefined {
    const { version, exports } = JSON.parse(new TextDecoder().decode(this.files["deno.json"]));
    const path = pathname.replace("/@mucgly/cli/", "");
    if (path === "meta.json") {
      return Response.json({ scope: "mucgly", name: "cli", versions: { [version]: {} } });
    }
    if (path === `${version}_meta.json`) {
      const manifest = Object.entries(this.files).map(([name, bytes]) => {
        const checksum = `sha256-${createHash("sha256").update(bytes).digest("hex")}`;
        return [`/${name}`, { size: bytes.length, checksum }];
      });
      return Response.json({ exports, manifest: Object.fromEntries(manifest) });
    }
    const file = this.files[path.replace(`${version}/`, "")];
    return file && new Response(new Uint8Array(file));
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.#server.shutdown();
  }
}
