items:
  # -<:gen :include items.txt>-
  - 1
  - 2
  # -<:endgen>-
empty:
  # -<:gen>-
  # -<:endgen>-
