/** Comments, strings and character constants: the parts of C in which nothing else counts. */
export const OPAQUE = /\/\*[^]*?(?:\*\/|$)|\/\/.*|"(?:[^"\\\n]|\\[^])*"?|'(?:[^'\\\n]|\\.){1,8}'/g;
