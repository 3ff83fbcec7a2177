puts("\\ -<.untouched>-");
/* -<:gen
 * for (const n of [1, 2])
 *   Mucgly.puts(`int r${n};`)
 * >- */
old
/* -<:endgen>- */
