import "npm:diff@9.0.0";
