import "npm:brace-expansion@5.1.6";
