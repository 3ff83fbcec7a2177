#include "shape.h"

const char *shape_name(enum shape value) {
  static const char *const names[] = { "circle", "square", "star" };
  return names[value];
}
