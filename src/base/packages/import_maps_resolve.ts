import "npm:@import-maps/resolve@2.0.0";
