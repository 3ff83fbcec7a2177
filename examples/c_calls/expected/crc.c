#include <stdio.h>

static const unsigned char table[16] = {
  0x00, 0x07, 0x0e, 0x09, 0x1c, 0x1b, 0x12, 0x15, 0x38, 0x3f, 0x36, 0x31, 0x24, 0x23, 0x2a, 0x2d
};

int main(void) {
  unsigned char crc = 0;
  for (const char *at = "123456789"; *at; at++) {
    crc ^= *at;
    crc = crc << 4 ^ table[crc >> 4];
    crc = crc << 4 ^ table[crc >> 4];
  }
  printf("%02x\n", crc);
  return 0;
}
