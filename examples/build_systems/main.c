#include <stdio.h>

#include "enums.h"

int main(void) {
  puts(color_name(0));
  return 0;
}
