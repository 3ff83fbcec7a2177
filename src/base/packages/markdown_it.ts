import "npm:markdown-it@15.0.3/browser";
