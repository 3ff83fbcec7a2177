// What starting Deno costs, with nothing to do.
