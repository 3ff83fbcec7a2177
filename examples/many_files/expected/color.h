enum color { COLOR_RED, COLOR_GREEN };
const char *color_name(enum color value);
