#include "color.h"

const char *color_name(enum color value) {
  static const char *const names[] = { "red", "green" };
  return names[value];
}
