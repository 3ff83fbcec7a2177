/** Connects the language server to its editor, on standard input and output. */
import process from "node:process";
import { lsp } from "./libraries.ts";

/** Opens the connection. The process ends when the editor says to exit, or closes the input. */
export function connect(): lsp.Connection {
  const writer = new lsp.StreamMessageWriter(process.stdout);
  let isShutDown = false;
  const handleMessage: lsp.MessageStrategy["handleMessage"] = (message, next) => {
    if (!lsp.Message.isRequest(message)) return next(message);
    if (isShutDown) {
      const error = { code: lsp.ErrorCodes.InvalidRequest, message: "The server has shut down" };
      return writer.write({ jsonrpc: "2.0", id: message.id, error } as lsp.ResponseMessage);
    }
    isShutDown = message.method === "shutdown";
    // The editor's process id is withheld. The library would probe that process with signals, and
    // would exit if Deno did not permit them.
    if (message.method === "initialize") message.params = { ...message.params, processId: null };
    return next(message);
  };
  // The library notices the end of the input only if it is given the stream itself.
  const input = process.stdin as unknown as lsp.MessageReader;
  return lsp.createConnection(input, writer, { messageStrategy: { handleMessage } });
}
