-<:strict>-
-<
const registers = Map.groupBy(Mucgly.load("uart.csv"), (row) => row.register);
const hex = (n: number) => `0x${n.toString(16).toUpperCase().padStart(8, "0")}u`;
const macro = (...parts: string[]) => `#define ${["UART", ...parts].join("_").padEnd(23)}`;
>-
/* Made from uart.csv. Do not edit. */
#ifndef UART_H
#define UART_H
-<:for [name, fields] of registers>-

-<.macro(name)>- -<.hex(Number(fields[0].offset))>-
  -<:for { field, bit, width } of fields>-
-<.macro(name, field, "MASK")>- -<.hex((2 ** width - 1) * 2 ** bit)>-
  -<:end>-
-<:end>-

#endif
