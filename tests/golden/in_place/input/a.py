def f():
    # -<:gen .`if x:
    #     y()
    #
    # z()`>-
    # -<:endgen>-
