a is -<.ifilename>-
-<closeinput>-never
