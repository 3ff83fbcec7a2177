@order += " MUCGLY"
