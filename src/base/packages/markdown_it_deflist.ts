import "npm:markdown-it-deflist@4.0.0";
