import "npm:resolve.exports@2.0.4";
