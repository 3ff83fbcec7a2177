def main():
    -<+|:include body.py>-
    -<|."a = 1\n\nb = 2">-
