gen(:strict)
#include <stdio.h>

static const unsigned char table[gen(.2 ** 4)] = {
  gen(.nibbleTable(0x07))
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
