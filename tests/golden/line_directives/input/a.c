-<+const n = 2>-
int a;
-<:for i of [1, 2]>-
int b-<.i>-;
-<:end>-
-<+:include part.h>-
#define TWO -<."1 + \\\n1">-
int z;
