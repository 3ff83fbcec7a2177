import "npm:acorn@8.19.0";
