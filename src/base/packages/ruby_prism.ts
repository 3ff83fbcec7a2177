// The package's main module would print a warning about `node:wasi`.
import "npm:@ruby/prism@1.9.0/src/visitor.js";
