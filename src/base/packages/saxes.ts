import "npm:saxes@6.0.0";
