@order << "required"
