import "npm:markdown-it-footnote@4.0.0";
