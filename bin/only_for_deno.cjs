/** Tells a program that imports the package in Node that the library is for Deno. */
throw new Error(
  "The @mucgly/cli library is for Deno. In Node, run the mucgly command as a child process.",
);
