import "npm:typescript@6.0.3";
