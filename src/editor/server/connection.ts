/** The language server's connection to its editor, on standard input and output. */
import process from "node:process";
import { lsp } from "./libraries.ts";

/** The protocol's library ends the process when the editor says to exit, or closes the input. */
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
    // Told the editor's process, the library would probe it with signals, and exit if Deno forbids.
    if (message.method === "initialize") message.params = { ...message.params, processId: null };
    return next(message);
  };
  // Only for an input that is a stream does the library notice its end.
  const input = process.stdin as unknown as lsp.MessageReader;
  return lsp.createConnection(input, writer, { messageStrategy: { handleMessage } });
}
