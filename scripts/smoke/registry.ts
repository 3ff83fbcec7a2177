/** Just enough of JSR, on loopback, to take one `deno publish` and serve it again. */
import { createHash } from "node:crypto";
import { Folder, readTree } from "../../tests/support/cli.ts";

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
