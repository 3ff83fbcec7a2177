import "npm:iconv-lite@0.7.3";
