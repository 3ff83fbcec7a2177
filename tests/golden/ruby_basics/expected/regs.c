#define CTRL 0
#define STATUS 8
count: 2
statements: 6
to_s: [] symbol 1.5 [1, "a"] 1180591620717411303424
silent: [] [] []
nested: 9
deferred: -<.WIDTH>- -<#.WIDTH>-
