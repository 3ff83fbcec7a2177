@order = ['init']
