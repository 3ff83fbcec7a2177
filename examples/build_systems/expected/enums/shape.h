#pragma once

enum shape { SHAPE_CIRCLE, SHAPE_SQUARE };

static inline const char *shape_name(enum shape value) {
  static const char *const names[] = { "SHAPE_CIRCLE", "SHAPE_SQUARE" };
  return names[value];
}
