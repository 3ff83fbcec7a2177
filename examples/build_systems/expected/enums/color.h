#pragma once

enum color { COLOR_RED, COLOR_GREEN };

static inline const char *color_name(enum color value) {
  static const char *const names[] = { "COLOR_RED", "COLOR_GREEN" };
  return names[value];
}
