import "npm:js-yaml@5.6.0";
