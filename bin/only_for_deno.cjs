/** What Node gets when it imports the package. */
throw new Error(
  "The @mucgly/cli library is for Deno. In Node, run the mucgly command as a child process.",
);
