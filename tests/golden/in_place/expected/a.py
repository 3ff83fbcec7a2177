def f():
    # -<:gen .`if x:
    #     y()
    #
    # z()`>-
    if x:
        y()

    z()
    # -<:endgen>-
