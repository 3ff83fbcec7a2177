if ready:
    -<+|for (const n of [1, 2]) Mucgly.puts(`step(${n})`)>-
done()
