import "npm:@isaacs/nonrecursive-glob-match@1.1.9";
