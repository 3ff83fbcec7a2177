enum shape { SHAPE_CIRCLE, SHAPE_SQUARE, SHAPE_STAR };
const char *shape_name(enum shape value);
