/** An ASCII document of at least `bytes` bytes, and under 1 KiB more, with the usual mix of markup. */
export function rdocSample(bytes: number): string {
  let text = "";
  for (let n = 1; text.length < bytes; n++) text += section(n);
  return text;
}

function section(n: number): string {
  return `== Step ${n}: the +queue_${n}+ worker

A worker takes *one* job at a time from its queue, and it doesn't ask for the
next until the first is _done_. Call Queue#push to add a job -- or see
{the guide}[https://example.com/guide/${n}] for the "batch" form, which is
<b>much faster</b> when there are more than ${n + 10} jobs & few workers.

  queue = Queue.new(size: ${n})
  queue.push(job) if job.ready?

* Jobs run in the order of arrival.
* A failed job is tried again, with <tt>--retries=${n % 7}</tt> as the limit:
  1. at once;
  2. then after a pause...

[+size+]    How many jobs may wait.
[+timeout+] Seconds before a job is given up; see https://example.com/t/${n}.

`;
}
