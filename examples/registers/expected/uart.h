/* Made from uart.csv. Do not edit. */
#ifndef UART_H
#define UART_H

#define UART_CTRL               0x00000000u
#define UART_CTRL_ENABLE_MASK   0x00000001u
#define UART_CTRL_PARITY_MASK   0x00000006u

#define UART_STATUS             0x00000004u
#define UART_STATUS_READY_MASK  0x00000001u
#define UART_STATUS_LEVEL_MASK  0x00001F00u

#define UART_DATA               0x00000008u
#define UART_DATA_BYTE_MASK     0x000000FFu

#endif
