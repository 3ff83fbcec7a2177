/** Holds the pattern that the C reader and the colouring of C share. */

/** Matches a comment, a string or a character constant. Nothing within those is code. */
export const COMMENT_OR_STRING =
  /\/\*[^]*?(?:\*\/|$)|\/\/.*|"(?:[^"\\\n]|\\[^])*"?|'(?:[^'\\\n]|\\.){1,8}'/g;
