import "npm:@sveltejs/acorn-typescript@1.0.13";
